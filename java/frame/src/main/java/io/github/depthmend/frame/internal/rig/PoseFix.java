package io.github.depthmend.frame.internal.rig;

import io.github.depthmend.Camera;
import io.github.depthmend.Pose;
import io.github.depthmend.Rig;
import java.util.Arrays;

/** A usual mistake in the pose between the sensor and the guide's camera, and its undoing. */
public enum PoseFix {
  INVERT("the pose leads from the guide to the depth"),
  TRANSPOSE("the rotation is stored column by column"),
  MILLIMETRES("the translation is in millimetres"),
  CENTIMETRES("the translation is in centimetres"),
  BODY_AXES("the pose is between axes that are not optical, with x forward and z up"),
  GUIDE_BODY_AXES("the guide's axes are not optical, with x forward and z up"),
  DEPTH_BODY_AXES("the depth's axes are not optical, with x forward and z up"),
  OPENGL_AXES("the pose is between OpenGL's axes, with y up and z back"),
  ALIGNED("the depth is aligned to the guide already");

  private static final Pose OPTICAL_TO_BODY =
      Pose.of(new double[] {0, 0, 1, -1, 0, 0, 0, -1, 0}, new double[3]);
  private static final Pose OPTICAL_TO_OPENGL =
      Pose.of(new double[] {1, 0, 0, 0, -1, 0, 0, 0, -1}, new double[3]);

  private final String mistake;

  PoseFix(String mistake) {
    this.mistake = mistake;
  }

  /** Completes "as if". */
  String mistake() {
    return mistake;
  }

  /** A scanner has no optical axes, so only the guide's side of its pose is turned. */
  public Rig applyTo(Rig rig) {
    Pose pose = rig.pose();
    Camera depth = rig.depth().orElse(null);
    if (rig.isAligned()) {
      return rig;
    }
    Pose mended =
        switch (this) {
          case INVERT -> pose.inverse();
          case TRANSPOSE -> Pose.of(pose.inverse().rotation(), pose.translation());
          case MILLIMETRES -> shortened(pose, 1000);
          case CENTIMETRES -> shortened(pose, 100);
          case BODY_AXES -> between(OPTICAL_TO_BODY, pose, depth != null);
          case GUIDE_BODY_AXES -> between(OPTICAL_TO_BODY, pose, false);
          case DEPTH_BODY_AXES -> OPTICAL_TO_BODY.then(pose);
          case OPENGL_AXES -> between(OPTICAL_TO_OPENGL, pose, depth != null);
          case ALIGNED -> Pose.identity();
        };
    return rig.withCameras(this == ALIGNED ? null : depth, rig.guide(), mended);
  }

  private static Pose shortened(Pose pose, double times) {
    return Pose.of(
        pose.rotation(), Arrays.stream(pose.translation()).map(value -> value / times).toArray());
  }

  private static Pose between(Pose fromOptical, Pose pose, boolean bothSides) {
    return (bothSides ? fromOptical.then(pose) : pose).then(fromOptical.inverse());
  }
}
