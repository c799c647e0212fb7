package io.github.depthmend.internal;

import io.github.depthmend.internal.geometry.Intrinsics;
import io.github.depthmend.internal.geometry.Transform;

/**
 * The way of samples into another camera's view, as the native header's rig has it.
 *
 * @param source of no use for points
 * @param pose with its translation in the samples' units
 * @param disparityProduct depth times disparity, in those units
 */
public record Projection(
    Intrinsics source,
    Intrinsics target,
    Transform pose,
    Measure measure,
    double disparityProduct) {
  /** Below this many pixels for each sample, enlarging would cost more than it gains. */
  private static final double LEAST_RATIO = 1.5;

  private static final double MOST_RATIO = 32;

  /** What the samples are. */
  public enum Measure {
    Z,
    RADIAL,
    DISPARITY,
    /** Each row is an x, a y and a z. */
    POINTS
  }

  /**
   * The target, about as dense as the samples, so that their noise stays as the networks know it.
   */
  public Intrinsics grid() {
    double ratio = Math.sqrt(target.fx() * target.fy() / (source.fx() * source.fy()));
    ratio = ratio < LEAST_RATIO || measure == Measure.POINTS ? 1 : Math.min(ratio, MOST_RATIO);
    return target.scaledTo(
        (int) Math.max(1, Math.round(target.width() / ratio)),
        (int) Math.max(1, Math.round(target.height() / ratio)));
  }

  public Projection withTarget(Intrinsics other) {
    return new Projection(source, other, pose, measure, disparityProduct);
  }
}
