package io.github.depthmend.io.internal.calibration;

import io.github.depthmend.Camera;
import io.github.depthmend.Pose;
import io.github.depthmend.io.internal.FormatException;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * The camera of one image, which is its device's raw or rectified one.
 *
 * @param turn takes a point of the raw camera to this one
 */
record View(Camera camera, Pose turn) {
  static View of(
      Device device, Role role, int width, int height, Choices choices, Consumer<String> notes)
      throws FormatException {
    String image = role == Role.DEPTH ? "depth map" : "guide";
    Rectification rectification = device.rectification();
    Optional<Boolean> stated = choices.isRectified(role);
    if (rectification == null) {
      Camera raw = device.raw().at(width, height, image, notes);
      if (choices.rectified() == null || !stated.orElse(false)) {
        return new View(raw, Pose.identity());
      }
      // OpenCV's undistort keeps the matrix.
      return new View(
          Camera.pinhole(width, height, raw.fx(), raw.fy(), raw.cx(), raw.cy()), Pose.identity());
    }
    if (stated.orElse(rectification.usual())) {
      if (choices.rectified() == null && !rectification.usual()) {
        notes.accept(
            "has a rectified camera, which is used for the %s because of its name"
                .formatted(image));
      }
      return new View(
          rectification.intrinsics().at(width, height, image, notes), rectification.turn());
    }
    Camera raw = device.raw().at(width, height, image, notes);
    if (stated.isEmpty() && rectification.moves(raw)) {
      notes.accept(
          "also has a rectified camera, but the %s is taken to be raw: if it is not, name the rectified images as %s"
              .formatted(image, role == Role.DEPTH ? "depth or both" : "guide or both"));
    }
    return new View(raw, Pose.identity());
  }

  /** A way that ends at the raw camera, continued to this one. */
  Pose after(Pose toRaw) {
    return turn.equals(Pose.identity()) ? toRaw : toRaw.then(turn);
  }

  /** A way that starts at the raw camera, begun at this one. */
  Pose before(Pose fromRaw) {
    return turn.equals(Pose.identity()) ? fromRaw : turn.inverse().then(fromRaw);
  }
}
