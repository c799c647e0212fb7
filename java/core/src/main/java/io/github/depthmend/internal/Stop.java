package io.github.depthmend.internal;

/** The API's {@code StopReason}. */
public enum Stop {
  COMPLETED,
  CONVERGED,
  ITERATION_LIMIT
}
