package io.github.depthmend.internal.geometry;

/** Tells two surfaces apart, as {@code kDepthStep} does in the native core. */
public final class DepthStep {
  /** Neighbours whose depths differ by a larger share are on different surfaces. */
  public static final double SHARE = 0.05;

  private DepthStep() {}
}
