package io.github.depthmend;

/** Follows a restoration, and can cancel it. It is called on the thread that restores. */
@FunctionalInterface
public interface ProgressListener {
  /**
   * Reports progress. An exception thrown here ends the restoration and reaches its caller.
   *
   * @param fraction the share of the work done, rising from 0 to 1
   */
  void onProgress(double fraction);

  /**
   * Asked after each report.
   *
   * @return true to end the restoration with a {@link java.util.concurrent.CancellationException}
   */
  default boolean isCancelled() {
    return false;
  }
}
