package io.github.depthmend;

import io.github.depthmend.internal.Frame;
import io.github.depthmend.internal.Motion;
import io.github.depthmend.internal.Projection;
import io.github.depthmend.internal.Projection.Measure;
import io.github.depthmend.internal.pixels.Image;
import io.github.depthmend.internal.validation.FrameSizes;
import org.jspecify.annotations.Nullable;

/**
 * One frame, from whichever form it was given in. It checks that its parts fit each other.
 *
 * @param depth for a scan, each row is an x, a y and a z
 */
record Input(
    Image depth, @Nullable Image confidence, @Nullable Image guide, boolean scan, Capture capture) {
  /** Without an image, the samples stay in their own camera's view. */
  static Input of(Image depth, @Nullable Image confidence, @Nullable Image guide, Capture capture) {
    Capture seen =
        guide != null
            ? capture
            : capture.rig().map(rig -> ofDepthCamera(capture, rig, depth)).orElse(capture);
    return new Input(depth, confidence, guide, false, seen);
  }

  static Input of(DepthMap depth, @Nullable Image guide) {
    return of(
        depth.samples(),
        depth.confidence().map(Confidence::weights).orElse(null),
        guide,
        depth.capture());
  }

  static Input of(Points points, Guide guide) {
    return new Input(
        Image.ofFloats(3, points.size(), points.coordinates()),
        null,
        guide.pixels(),
        true,
        points.capture());
  }

  private static Capture ofDepthCamera(Capture capture, Rig rig, Image depth) {
    Rig alone = rig.withCameras(null, depthCamera(rig, depth), Pose.identity());
    Capture own = capture.withRig(alone);
    return capture.pose().map(pose -> own.withPose(rig.pose().then(pose))).orElse(own);
  }

  private static Camera depthCamera(Rig rig, Image depth) {
    if (rig.depth().isEmpty() && !rig.pose().equals(Pose.identity())) {
      throw new IllegalArgumentException(
          "The rig has no depth camera, so it suits points but not a depth map.");
    }
    Camera camera =
        rig.depth().orElseGet(() -> rig.guide().scaledTo(depth.width(), depth.height()));
    requireSize("depth map", camera, depth.width(), depth.height());
    return camera;
  }

  private static void requireSize(String what, Camera camera, int width, int height) {
    if (camera.width() != width || camera.height() != height) {
      throw new IllegalArgumentException(
          "The %s is %s x %s, but its camera is %s x %s: scale the camera to it."
              .formatted(what, width, height, camera.width(), camera.height()));
    }
  }

  /** Of the result. */
  int width() {
    return (guide == null ? depth : guide).width();
  }

  int height() {
    return (guide == null ? depth : guide).height();
  }

  int sampleCount() {
    return scan ? depth.height() : depth.width() * depth.height();
  }

  /** The result's: it has the guide's camera alone. */
  Capture resultCapture() {
    return capture.rig().map(rig -> capture.withRig(Rig.aligned(rig.guide()))).orElse(capture);
  }

  /**
   * For a back end. {@code previous} is the capture of a stream's last frame, or null if this is
   * alone.
   */
  Frame toFrame(Quantity quantity, @Nullable Capture previous) {
    Rig rig = capture.rig().orElse(null);
    if (rig != null) {
      requireSize("guide", rig.guide(), width(), height());
    }
    Projection projection =
        rig != null && (scan || !rig.isAligned()) ? projection(rig, quantity) : null;
    if (projection == null) {
      FrameSizes.requirePair(depth.width(), depth.height(), width(), height());
    }
    Motion motion =
        previous == null
            ? null
            : motionSince(previous, projection != null || quantity == Quantity.DEPTH);
    return new Frame(depth, confidence, guide, width(), height(), projection, rig != null, motion);
  }

  private Projection projection(Rig rig, Quantity quantity) {
    Camera source = scan ? rig.guide() : depthCamera(rig, depth);
    if (quantity == Quantity.DISPARITY && rig.stereoBaseline().isEmpty()) {
      throw new IllegalArgumentException(
          "The samples are disparities, so registering them needs the stereo baseline.");
    }
    boolean needsUnit = rig.stereoBaseline().isEmpty() && !rig.pose().equals(Pose.identity());
    if (needsUnit && capture.unit().isEmpty()) {
      throw new IllegalArgumentException(
          "The depth's unit is not known, and registering needs it: give it in the capture.");
    }
    double unit = capture.unit().orElse(1);
    double product = source.fx() * rig.stereoBaseline().orElse(0) / (unit * unit);
    return new Projection(
        source.intrinsics(),
        rig.guide().intrinsics(),
        rig.pose().inUnitsOf(unit),
        measure(rig),
        product);
  }

  private Measure measure(Rig rig) {
    if (scan) {
      return Measure.POINTS;
    }
    if (rig.stereoBaseline().isPresent()) {
      return Measure.DISPARITY;
    }
    return rig.hasRadialDistances() ? Measure.RADIAL : Measure.Z;
  }

  private @Nullable Motion motionSince(Capture previous, boolean isDepth) {
    if (capture.pose().isEmpty()) {
      return null;
    }
    if (capture.rig().isEmpty() || capture.unit().isEmpty() || !isDepth) {
      throw new IllegalArgumentException(
          "A pose is of use only with a rig, a unit, and depth rather than disparity.");
    }
    return previous
        .pose()
        .filter(before -> previous.unit().equals(capture.unit()))
        .map(before -> capture.pose().orElseThrow().then(before.inverse()))
        .map(back -> back.inUnitsOf(capture.unit().orElseThrow()))
        .map(back -> new Motion(capture.rig().orElseThrow().guide().intrinsics(), back))
        .orElse(null);
  }
}
