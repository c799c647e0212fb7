package io.github.depthmend.internal;

import java.util.function.DoubleConsumer;

/** A back end, with the options of one restorer or stream. One thread at a time uses it. */
public interface Engine extends AutoCloseable {
  /**
   * Takes one frame through every step.
   *
   * @param progress takes fractions from 0 to 1; whatever it throws ends the call and is rethrown
   * @throws IllegalArgumentException if the frame has no valid sample in view, and is no stream's
   * @throws OutOfMemoryError if the heap or native memory runs out
   */
  Outcome process(Frame frame, Targets targets, DoubleConsumer progress);

  /** Forgets a stream's history. */
  void reset();

  /** Frees the working memory. */
  @Override
  default void close() {}
}
