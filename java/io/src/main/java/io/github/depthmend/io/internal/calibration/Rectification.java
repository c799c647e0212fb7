package io.github.depthmend.io.internal.calibration;

import io.github.depthmend.Camera;
import io.github.depthmend.Pose;
import io.github.depthmend.io.internal.FormatException;

/**
 * The camera of a device's rectified images: OpenCV's and ROS's R and P.
 *
 * @param turn takes a point of the raw camera to this one
 * @param toPair takes a point of this one to the first camera of its stereo pair
 * @param usual whether the device's images are rectified unless the user says otherwise
 */
record Rectification(Intrinsics intrinsics, Pose turn, Pose toPair, boolean usual) {
  /** {@code camera} is that of the projection. A missing or zero rotation turns nothing. */
  static Rectification read(
      Fields fields, String rotation, String projection, Camera camera, Intrinsics intrinsics)
      throws FormatException {
    double[] p = fields.numbers(projection, 12);
    // The last column is the camera's matrix times its offset. Adding 0 keeps -0 out.
    double[] back = {
      0.0 + (camera.cx() * p[11] - p[3]) / camera.fx(),
      0.0 + (camera.cy() * p[11] - p[7]) / camera.fy(),
      0.0 - p[11]
    };
    Pose toPair = fields.checked(projection, () -> Pose.of(Pose.identity().rotation(), back));
    return new Rectification(
        intrinsics,
        fields.isSet(rotation) ? fields.turn(rotation) : Pose.identity(),
        toPair,
        false);
  }

  static Rectification usual(Intrinsics intrinsics, Pose turn) {
    return new Rectification(intrinsics, turn, Pose.identity(), true);
  }

  /** Whether rectifying moves a corner of this raw camera's image by over half a pixel. */
  boolean moves(Camera raw) {
    Camera rectified;
    try {
      rectified = intrinsics.at(raw.width(), raw.height(), "image", note -> {});
    } catch (FormatException otherSize) {
      return true;
    }
    for (int corner = 0; corner < 4; corner++) {
      double column = corner % 2 * (raw.width() - 1);
      double row = corner < 2 ? 0 : raw.height() - 1;
      double[] ray = raw.ray(column, row);
      double[] point = turn.apply(ray[0], ray[1], 1);
      double[] pixel = rectified.project(point[0], point[1], point[2]);
      if (!(Math.hypot(pixel[0] - column, pixel[1] - row) <= 0.5)) {
        return true;
      }
    }
    return false;
  }
}
