package io.github.depthmend;

import org.jspecify.annotations.Nullable;

/**
 * One frame, from whichever form it was given in.
 *
 * @param samples may be changed, unless they are points: then each row is an x, a y and a z
 * @param weights from 0 to 1, or null for all 1
 */
@SuppressWarnings("ArrayRecordComponent") // Frames are too large to copy, and are never compared.
record Input(
    int width,
    int height,
    float[] samples,
    float @Nullable [] weights,
    Kind kind,
    Capture capture,
    Guide guide) {
  enum Kind {
    GRID,
    /** A grid of 8-bit samples, whose range is known. */
    BYTES,
    POINTS
  }

  static Input of(DepthMap depth, Guide guide) {
    return new Input(
        depth.width(),
        depth.height(),
        depth.toFloatArray(),
        depth.confidence().map(Confidence::weights).orElse(null),
        depth.sampleType() == SampleType.UNSIGNED_8 ? Kind.BYTES : Kind.GRID,
        depth.capture(),
        guide);
  }

  /** The same samples in their own camera's view, for a frame that has no image. */
  Input unguided() {
    Capture own = capture.rig().map(this::ofDepthCamera).orElse(capture);
    return new Input(width, height, samples, weights, kind, own, guide);
  }

  private Capture ofDepthCamera(Rig rig) {
    if (rig.depth().isEmpty() && !rig.pose().equals(Pose.identity())) {
      throw new IllegalArgumentException(
          "The rig has no depth camera, so it suits points but not a depth map.");
    }
    Camera camera = rig.depth().orElseGet(() -> rig.guide().scaledTo(width, height));
    Registration.requireSize("depth map", camera, width, height);
    Rig alone = Rig.aligned(camera);
    if (rig.hasRadialDistances()) {
      alone = alone.withRadialDistances();
    } else if (rig.stereoBaseline().isPresent()) {
      alone = alone.withStereoBaseline(rig.stereoBaseline().getAsDouble());
    }
    Capture own = capture.withRig(alone);
    return capture.pose().map(pose -> own.withPose(rig.pose().then(pose))).orElse(own);
  }

  static Input of(Points points, Guide guide) {
    return new Input(
        3, points.size(), points.coordinates(), null, Kind.POINTS, points.capture(), guide);
  }
}
