package io.github.depthmend.internal;

import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/** A back end. One thread at a time uses it. */
public interface Engine extends AutoCloseable {
  /**
   * Restores one frame.
   *
   * @param progress takes fractions from 0 to 1; whatever it throws ends the call and is rethrown
   * @throws OutOfMemoryError if the heap or native memory runs out
   */
  Solution restore(Problem problem, DoubleConsumer progress);

  /** The same for a stream's next frame, which may have no valid sample. */
  Solution restoreNext(Problem problem, @Nullable Motion motion, DoubleConsumer progress);

  /** Forgets the stream's history. */
  void reset();

  /**
   * Draws a frame's samples into another camera's view. Its guide is not used.
   *
   * @param samples gets them, with NaN for holes
   * @param confidence gets their weights, unless it is empty
   */
  void register(Problem problem, Projection projection, float[] samples, float[] confidence);

  /** Frees the working memory. */
  @Override
  default void close() {}
}
