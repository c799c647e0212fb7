package io.github.depthmend.batch.internal.workers;

import java.io.IOException;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/** One more thread, whose work has ended when it is closed. */
final class Sideline<T> implements AutoCloseable {
  private final ExecutorService thread = Executors.newSingleThreadExecutor();

  Future<T> start(Callable<T> work) {
    return thread.submit(work);
  }

  /** Throws what the work threw. */
  static <T> T await(Future<T> work) throws IOException {
    try {
      return work.get();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException();
    } catch (ExecutionException e) {
      throw rethrow(Objects.requireNonNull(e.getCause()));
    }
  }

  /** Returns the fault if it is checked, and otherwise throws it. */
  static IOException rethrow(Throwable fault) {
    if (fault instanceof RuntimeException unchecked) {
      throw unchecked;
    } else if (fault instanceof Error error) {
      throw error;
    }
    return (IOException) fault;
  }

  @Override
  public void close() {
    // It runs after all that was started, and waiting for it cannot be interrupted.
    CompletableFuture.runAsync(thread::shutdown, thread).join();
  }
}
