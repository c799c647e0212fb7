package io.github.depthmend;

/**
 * The conjugate gradients of {@link Preset#PAPER} on the native back end. Both take the same steps,
 * so their results differ only by rounding.
 */
public enum Solver {
  /** Eigen's, on a threaded matrix-free product. */
  EIGEN,
  /** With the vector operations fused and threaded too, which is faster. */
  FUSED
}
