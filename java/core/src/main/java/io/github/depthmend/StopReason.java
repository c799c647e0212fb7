package io.github.depthmend;

/** Why a restoration stopped iterating. */
public enum StopReason {
  /** It ran the iterations that were asked for, or that the preset schedules. */
  COMPLETED,
  /** The mean change fell below {@link PaperModel#convergence()}. */
  CONVERGED,
  /** It reached {@link PaperModel#maxIterations()} first. */
  ITERATION_LIMIT
}
