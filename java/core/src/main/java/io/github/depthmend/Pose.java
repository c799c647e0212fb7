package io.github.depthmend;

import io.github.depthmend.internal.geometry.Transform;
import io.github.depthmend.internal.validation.Checks;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** An immutable rigid motion: it takes a point p to rotation · p + translation, in metres. */
public final class Pose {
  private static final Pose IDENTITY =
      new Pose(new double[] {1, 0, 0, 0, 1, 0, 0, 0, 1}, new double[3]);

  /** Enough for a matrix that was printed with three decimals. */
  private static final double ROUNDING = 3e-3;

  private final double[] rotation;
  private final double[] translation;

  private Pose(double[] rotation, double[] translation) {
    this.rotation = rotation;
    this.translation = translation;
  }

  /** {@return the pose that moves nothing} */
  public static Pose identity() {
    return IDENTITY;
  }

  /**
   * {@return a pose from a matrix}
   *
   * @param rotation nine numbers, row by row
   * @param translation three numbers
   * @throws IllegalArgumentException if the matrix is no rotation
   */
  public static Pose of(double[] rotation, double[] translation) {
    double[] r = Checks.finite("rotation", rotation, 9);
    Pose pose = new Pose(r, Checks.finite("translation", translation, 3));
    double[] square = pose.then(pose.inverse()).rotation;
    double determinant =
        r[0] * (r[4] * r[8] - r[5] * r[7])
            - r[1] * (r[3] * r[8] - r[5] * r[6])
            + r[2] * (r[3] * r[7] - r[4] * r[6]);
    for (int i = 0; i < 9; i++) {
      if (!(Math.abs(square[i] - IDENTITY.rotation[i]) < ROUNDING && determinant > 0)) {
        throw new IllegalArgumentException(
            "The matrix is no rotation: "
                + (determinant < 0
                    ? "it mirrors."
                    : "its rows are not of length 1 and at right angles."));
      }
    }
    return pose;
  }

  /**
   * {@return a pose from floats that are stored column by column, as librealsense's extrinsics are}
   *
   * @param rotation nine numbers, column by column
   * @param translation three numbers
   * @throws IllegalArgumentException if the matrix is no rotation
   */
  public static Pose ofColumns(float[] rotation, float[] translation) {
    Pose transposed = of(widened(rotation), widened(translation));
    return new Pose(transposed.inverse().rotation, transposed.translation);
  }

  private static double[] widened(float[] values) {
    double[] wide = new double[values.length];
    Arrays.setAll(wide, i -> values[i]);
    return wide;
  }

  /**
   * {@return a pose from a quaternion}
   *
   * @param quaternion x, y, z and w, of length 1
   * @param translation three numbers
   */
  public static Pose ofQuaternion(double[] quaternion, double[] translation) {
    double[] q = Checks.finite("quaternion", quaternion, 4);
    double x = q[0];
    double y = q[1];
    double z = q[2];
    double w = q[3];
    double square = x * x + y * y + z * z + w * w;
    Checks.within("The quaternion's length", Math.sqrt(square), 0.98, 1.02);
    double s = 2 / square;
    double[] rotation = {
      1 - s * (y * y + z * z),
      s * (x * y - z * w),
      s * (x * z + y * w),
      s * (x * y + z * w),
      1 - s * (x * x + z * z),
      s * (y * z - x * w),
      s * (x * z - y * w),
      s * (y * z + x * w),
      1 - s * (x * x + y * y)
    };
    return of(rotation, translation);
  }

  /** {@return a copy of the rotation, row by row} */
  public double[] rotation() {
    return rotation.clone();
  }

  /** {@return a copy of the translation} */
  public double[] translation() {
    return translation.clone();
  }

  /**
   * {@return where a point is taken: its x, y and z}
   *
   * @param x the point's
   * @param y the point's
   * @param z the point's
   */
  public double[] apply(double x, double y, double z) {
    return new Transform(rotation, translation).apply(x, y, z);
  }

  /** {@return the way back} */
  public Pose inverse() {
    double[] transposed = new double[9];
    Arrays.setAll(transposed, i -> rotation[i % 3 * 3 + i / 3]);
    Pose turn = new Pose(transposed, new double[3]);
    return new Pose(transposed, turn.apply(-translation[0], -translation[1], -translation[2]));
  }

  /**
   * {@return this motion followed by another}
   *
   * @param next the second one
   */
  public Pose then(Pose next) {
    double[] product = new double[9];
    for (int i = 0; i < 27; i++) {
      product[i / 3] += next.rotation[i / 9 * 3 + i % 3] * rotation[i % 3 * 3 + i / 3 % 3];
    }
    return new Pose(product, next.apply(translation[0], translation[1], translation[2]));
  }

  /** With its translation in steps of this many metres. */
  Transform inUnitsOf(double metres) {
    double[] scaled = new double[3];
    Arrays.setAll(scaled, i -> translation[i] / metres);
    return new Transform(rotation, scaled);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Pose that
        && Arrays.equals(rotation, that.rotation)
        && Arrays.equals(translation, that.translation);
  }

  @Override
  public int hashCode() {
    return 31 * Arrays.hashCode(rotation) + Arrays.hashCode(translation);
  }

  @Override
  public String toString() {
    return "Pose[rotation=%s, translation=%s]"
        .formatted(Arrays.toString(rotation), Arrays.toString(translation));
  }
}
