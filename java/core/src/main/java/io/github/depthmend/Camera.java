package io.github.depthmend;

import io.github.depthmend.internal.geometry.Intrinsics;
import io.github.depthmend.internal.geometry.Lens;
import io.github.depthmend.internal.validation.Checks;
import io.github.depthmend.internal.validation.FrameSizes;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * An immutable camera, with OpenCV's conventions: pixel centres are at whole numbers, x runs right,
 * y down and z forward.
 */
public final class Camera {
  private static final Lens NO_DISTORTION = new Lens(new double[0], false);

  private final Intrinsics values;

  private Camera(int width, int height, double fx, double fy, double cx, double cy, Lens lens) {
    FrameSizes.requireImage("camera", width, height);
    values =
        new Intrinsics(
            width,
            height,
            Checks.within("fx", fx, 1e-3, 1e9),
            Checks.within("fy", fy, 1e-3, 1e9),
            Checks.within("cx", cx, -1e9, 1e9),
            Checks.within("cy", cy, -1e9, 1e9),
            lens);
  }

  /**
   * {@return a camera without distortion}
   *
   * @param width of its images
   * @param height of its images
   * @param fx the focal length across, in pixels
   * @param fy the focal length down
   * @param cx the principal point's column
   * @param cy the principal point's row
   */
  public static Camera pinhole(int width, int height, double fx, double fy, double cx, double cy) {
    return new Camera(width, height, fx, fy, cx, cy, NO_DISTORTION);
  }

  /**
   * {@return a copy with Brown-Conrady or rational distortion}
   *
   * @param coefficients k1, k2, p1, p2, k3, k4, k5 and k6, or the first of them
   */
  public Camera withDistortion(double... coefficients) {
    return withLens(coefficients, 8, false);
  }

  /**
   * {@return a copy with the equidistant distortion of OpenCV's fisheye module}
   *
   * @param coefficients k1 to k4, or the first of them
   */
  public Camera withFisheye(double... coefficients) {
    return withLens(coefficients, 4, true);
  }

  private Camera withLens(double[] coefficients, int most, boolean fisheye) {
    int count =
        Checks.within("The number of distortion coefficients", coefficients.length, 0, most);
    Lens lens = new Lens(Checks.finite("distortion", coefficients, count), fisheye);
    return new Camera(width(), height(), fx(), fy(), cx(), cy(), lens);
  }

  /**
   * {@return the camera of the same view, resampled to another size}
   *
   * @param width the new one
   * @param height the new one
   */
  public Camera scaledTo(int width, int height) {
    if (width == width() && height == height()) {
      return this;
    }
    Intrinsics scaled = values.scaledTo(width, height);
    return new Camera(
        width, height, scaled.fx(), scaled.fy(), scaled.cx(), scaled.cy(), scaled.lens());
  }

  Intrinsics intrinsics() {
    return values;
  }

  /**
   * {@return the column and row that show a point} Both are NaN if it is behind the camera, over 88
   * degrees off its axis, or where the distortion model turns back.
   *
   * @param x the point's
   * @param y the point's
   * @param z the point's
   */
  public double[] project(double x, double y, double z) {
    return values.project(x, y, z);
  }

  /**
   * {@return the x and y of the point with a z of 1 that a pixel shows, or NaN if there is none}
   *
   * @param column of the pixel
   * @param row of the pixel
   */
  public double[] ray(double column, double row) {
    return values.ray(column, row);
  }

  /** {@return the number of pixels in a row} */
  public int width() {
    return values.width();
  }

  /** {@return the number of rows} */
  public int height() {
    return values.height();
  }

  /** {@return the focal length across, in pixels} */
  public double fx() {
    return values.fx();
  }

  /** {@return the focal length down, in pixels} */
  public double fy() {
    return values.fy();
  }

  /** {@return the principal point's column} */
  public double cx() {
    return values.cx();
  }

  /** {@return the principal point's row} */
  public double cy() {
    return values.cy();
  }

  /** {@return a copy of the coefficients: four for a fisheye, and otherwise eight} */
  public double[] distortion() {
    return values.lens().coefficients();
  }

  /** {@return whether the distortion is that of {@link #withFisheye}} */
  public boolean isFisheye() {
    return values.lens().isFisheye();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Camera that && values.equals(that.values);
  }

  @Override
  public int hashCode() {
    return Objects.hashCode(values);
  }

  @Override
  public String toString() {
    return "Camera[%s x %s, fx=%s, fy=%s, cx=%s, cy=%s, %s]"
        .formatted(width(), height(), fx(), fy(), cx(), cy(), values.lens());
  }
}
