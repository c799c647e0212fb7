package io.github.depthmend.internal;

import io.github.depthmend.Camera;
import io.github.depthmend.Pose;

/**
 * The way of samples into another camera's view, as the native header's rig has it.
 *
 * @param source of no use for points
 * @param pose with its translation in the samples' units
 * @param disparityProduct depth times disparity, in those units
 */
public record Projection(
    Camera source, Camera target, Pose pose, Measure measure, double disparityProduct) {
  /** What the samples are. */
  public enum Measure {
    Z,
    RADIAL,
    DISPARITY,
    /** Each row is an x, a y and a z. */
    POINTS
  }

  public Projection withTarget(Camera other) {
    return new Projection(source, other, pose, measure, disparityProduct);
  }
}
