package io.github.depthmend.io.internal.calibration;

import io.github.depthmend.Pose;
import org.jspecify.annotations.Nullable;

/**
 * One camera of a calibration.
 *
 * @param name what the user calls it, to choose it
 * @param frame ROS's name of its axes, or empty
 * @param toWorld takes its points to any axes that the rig's cameras share
 */
record Device(
    String name,
    Role role,
    String frame,
    Intrinsics raw,
    @Nullable Rectification rectification,
    @Nullable Pose toWorld) {
  static Device of(String name, Role role, Intrinsics raw) {
    return new Device(name, role, "", raw, null, null);
  }

  Device as(Role other) {
    return new Device(name, other, frame, raw, rectification, toWorld);
  }

  Device inFrame(String axes) {
    return new Device(name, role, axes, raw, rectification, toWorld);
  }

  Device rectifiedBy(@Nullable Rectification other) {
    return new Device(name, role, frame, raw, other, toWorld);
  }

  Device at(@Nullable Pose place) {
    return new Device(name, role, frame, raw, rectification, place);
  }

  /** Whether its projection matrix holds a stereo pair's baseline. */
  boolean hasBaseline() {
    return rectification != null && !rectification.toPair().equals(Pose.identity());
  }

  /** Takes its points to the axes of its rectified stereo pair. */
  Pose toPair() {
    return rectification == null
        ? Pose.identity()
        : rectification.turn().then(rectification.toPair());
  }
}
