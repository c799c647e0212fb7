package io.github.depthmend.internal;

import java.util.function.DoubleConsumer;

/** A back end. One thread at a time uses it. */
public interface Engine extends AutoCloseable {
  /**
   * Restores one frame.
   *
   * @param progress takes fractions from 0 to 1; whatever it throws ends the call and is rethrown
   * @throws OutOfMemoryError if the heap or native memory runs out
   */
  Solution restore(Problem problem, DoubleConsumer progress);

  /** Frees the working memory. */
  @Override
  default void close() {}
}
