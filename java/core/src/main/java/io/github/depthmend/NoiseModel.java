package io.github.depthmend;

/** How a sensor's noise changes with depth. */
public enum NoiseModel {
  /** Chosen from the samples. */
  AUTO,
  /** The same at every value, as in a disparity map. */
  CONSTANT,
  /** Grows with depth squared, as in stereo and structured light. Inverse depth is restored. */
  QUADRATIC
}
