package io.github.depthmend.cli.picture;

import io.github.depthmend.Quantity;

/**
 * Shades a depth map as a plaster cast. Normals come from adjacent pixels without smoothing, so
 * noise, spikes and texture that was copied from the guide all show.
 */
final class Surface {
  /** The focal length over the longer side: a 60 degree view, near that of most depth cameras. */
  private static final double FOCAL_SHARE = 0.87;

  private final Field field;
  private final Quantity quantity;
  private final double focal;
  private final double offset;

  private Surface(Field field, Quantity quantity) {
    this.field = field;
    this.quantity = quantity;
    this.focal = FOCAL_SHARE * Math.max(field.width, field.height);
    // Heights and signed disparities have no camera: move them in front of one.
    float[] sorted = field.sorted();
    boolean positive = sorted.length == 0 || sorted[sorted.length / 100] > 0;
    this.offset = positive ? 0 : Math.max(sorted[sorted.length - 1] - 2.0 * sorted[0], 1e-30);
  }

  static Panel shade(String title, Field field, Quantity quantity) {
    return new Panel(title, field.width, field.height, new Surface(field, quantity)::rgb);
  }

  private int rgb(int x, int y) {
    if (Float.isNaN(field.get(x, y))) {
      return ColorScale.HOLE;
    }
    // Inverse depth is linear across a plane, and gives its normal whatever the unit.
    double here = inverse(x, y);
    double slopeX = slope(inverse(x - 1, y), here, inverse(x + 1, y));
    double slopeY = slope(inverse(x, y - 1), here, inverse(x, y + 1));
    double right = -focal * slopeX;
    double up = focal * slopeY;
    double front = here - (x - field.width / 2.0) * slopeX - (y - field.height / 2.0) * slopeY;
    double length = Math.sqrt(right * right + up * up + front * front);
    if (!(length > 0)) {
      return light(0, 0, 1, 1);
    }
    return light(right / length, up / length, front / length, focal * here / length);
  }

  /**
   * A warm light from the upper left and a cool one from the right: any tilt changes the colour.
   */
  private int light(double right, double up, double front, double facing) {
    double warm = wrapped(-0.70 * right + 0.45 * up + 0.55 * front);
    double cool = wrapped(0.72 * right - 0.22 * up + 0.66 * front);
    // Only a depth edge is seen so nearly edge-on; darkening it outlines the objects.
    double outline = 0.3 + 0.7 * Math.min(1, facing / Math.min(150, focal / 5));
    return Rgb.of(
        outline * (26 + 240 * warm + 30 * cool),
        outline * (28 + 208 * warm + 66 * cool),
        outline * (36 + 160 * warm + 118 * cool));
  }

  /** Light that reaches round the back, so that no slope is lost in shadow. */
  private static double wrapped(double cosine) {
    double half = (1 + cosine) / 2;
    return half * half;
  }

  private double inverse(int x, int y) {
    double value = Math.max(field.get(x, y) + offset, 1e-30);
    return quantity == Quantity.DISPARITY ? value : 1 / value;
  }

  /** Lopsided, since a central difference is blind to a pattern that alternates at each pixel. */
  private static double slope(double before, double here, double after) {
    if (Double.isNaN(after)) {
      return Double.isNaN(before) ? 0 : here - before;
    }
    return Double.isNaN(before) ? after - here : (2 * (after - here) + (here - before)) / 3;
  }
}
