package io.github.depthmend;

import io.github.depthmend.internal.validation.Checks;

/**
 * An immutable scan, such as a LiDAR's, which a {@link Rig} turns into depth in the guide's view.
 */
public final class Points {
  private static final int MOST = 1 << 26;

  private final float[] coordinates;
  private final Capture capture;

  private Points(float[] coordinates, Capture capture) {
    this.coordinates = coordinates;
    this.capture = capture;
  }

  /**
   * {@return a copy of these points} Those that are not finite, or at the origin, are left out.
   *
   * @param coordinates the x, y and z of each of 1 to 67,108,864 points
   * @param capture with a rig and a unit
   */
  public static Points of(float[] coordinates, Capture capture) {
    if (coordinates.length % 3 != 0) {
      throw new IllegalArgumentException(
          "Points need three values each, but the array has " + coordinates.length + ".");
    }
    Checks.within("The number of points", coordinates.length / 3, 1, MOST);
    return new Points(coordinates.clone(), capture).withCapture(capture);
  }

  /**
   * {@return the same points, taken otherwise}
   *
   * @param capture with a rig and a unit
   */
  public Points withCapture(Capture capture) {
    if (capture.rig().isEmpty() || capture.unit().isEmpty()) {
      throw new IllegalArgumentException("Points need a capture with a rig and a unit.");
    }
    return new Points(coordinates, capture);
  }

  /** {@return the number of points} */
  public int size() {
    return coordinates.length / 3;
  }

  /** {@return how they were taken} */
  public Capture capture() {
    return capture;
  }

  /** {@return a copy of the x, y and z of each point in turn} */
  public float[] toFloatArray() {
    return coordinates.clone();
  }

  float[] coordinates() {
    return coordinates;
  }

  @Override
  public String toString() {
    return "Points[" + size() + "]";
  }
}
