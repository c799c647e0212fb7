package io.github.depthmend.io.internal.calibration;

import com.google.gson.JsonObject;
import io.github.depthmend.io.internal.FormatException;

/** The BOP benchmark's scene_camera.json, which has a camera and a unit for each image's number. */
final class Bop {
  private Bop() {}

  static boolean describes(Fields fields) {
    return !fields.object().isEmpty()
        && fields.object().asMap().values().stream()
            .allMatch(entry -> entry instanceof JsonObject image && image.has("cam_K"));
  }

  /** Some sets crop each image around its object, so the principal point may lie anywhere. */
  static void readImage(Fields image, Parts parts) throws FormatException {
    parts.add(
        Device.of(
            "cam_K",
            Role.GUIDE,
            (width, height, role, notes) -> Intrinsics.pinhole(image, "cam_K", width, height)));
    if (image.has("depth_scale")) {
      parts.setUnit(image.number("depth_scale") / 1000);
    }
  }
}
