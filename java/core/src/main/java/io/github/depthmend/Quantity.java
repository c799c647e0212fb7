package io.github.depthmend;

/** What the samples measure. It tells near from far when an occlusion shadow is filled. */
public enum Quantity {
  /** Larger is farther. */
  DEPTH,
  /** Larger is nearer. */
  DISPARITY
}
