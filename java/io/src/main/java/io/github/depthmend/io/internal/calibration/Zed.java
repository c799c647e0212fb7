package io.github.depthmend.io.internal.calibration;

import io.github.depthmend.Pose;
import io.github.depthmend.io.internal.FormatException;
import java.util.Map;

/** The factory file of a Stereolabs ZED, whose depth lies in the left camera's view. */
final class Zed {
  private static final Map<String, String> MODES =
      Map.of(
          "3840 x 2160", "4K",
          "2208 x 1242", "2K",
          "1920 x 1200", "FHD1200",
          "1920 x 1080", "FHD",
          "1280 x 720", "HD",
          "960 x 600", "SVGA",
          "672 x 376", "VGA");

  private Zed() {}

  static boolean describes(Fields fields) {
    return MODES.values().stream().anyMatch(mode -> fields.isGroup("LEFT_CAM_" + mode));
  }

  static void read(Fields fields, Parts parts) throws FormatException {
    Intrinsics raw =
        (width, height, role, notes) -> {
          Fields mode = mode(fields, width, height);
          return mode.flatCamera(width, height).withDistortion(mode.flatDistortion());
        };
    Intrinsics rectified =
        (width, height, role, notes) -> {
          notes.accept(
              "is a ZED's, whose images are taken to be rectified, with the raw left camera's"
                  + " matrix; for exact points, give the matrix that its SDK reports");
          return mode(fields, width, height).flatCamera(width, height);
        };
    parts.add(
        Device.of("left", Role.GUIDE, raw)
            .rectifiedBy(Rectification.usual(rectified, Pose.identity())));
  }

  /** The modes are crops of the sensor, so none is rescaled to another size. */
  private static Fields mode(Fields fields, int width, int height) throws FormatException {
    String section = "LEFT_CAM_" + MODES.get(width + " x " + height);
    if (!fields.has(section)) {
      throw new FormatException(
          "has no mode of %s x %s: give the left image as the camera took it"
              .formatted(width, height));
    }
    return fields.child(section);
  }
}
