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

  static Input of(Points points, Guide guide) {
    return new Input(
        3, points.size(), points.coordinates(), null, Kind.POINTS, points.capture(), guide);
  }
}
