package io.github.depthmend.batch.internal.workers;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Iterator;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;

/**
 * Runs frames side by side, and hands back their results in order. There are more threads than
 * workers, so that some wait for the disk while others compute. Only a thread with a worker holds a
 * decoded frame, which bounds the memory.
 */
public final class WorkerPool implements AutoCloseable {
  private static final int THREADS_PER_LANE = 3;

  /** How far the others may run ahead of a slow frame. What waits here holds no pixels. */
  private static final int WAITING_PER_LANE = 64;

  public interface Step<I, O> {
    O run(I input) throws IOException;
  }

  public interface Sink<T> {
    void accept(T result) throws IOException;
  }

  private final BlockingQueue<FrameWorker> idle;
  private final ExecutorService threads;
  private final int window;
  private final AtomicBoolean stopped;
  private final AtomicReference<Throwable> firstFault = new AtomicReference<>();

  /** Setting {@code stopped} cancels the frames in progress; a fault sets it too. */
  public WorkerPool(FrameEncoder encoder, Lanes lanes, AtomicBoolean stopped) {
    this.stopped = stopped;
    this.idle = new ArrayBlockingQueue<>(lanes.count(), true);
    Stream.generate(() -> new FrameWorker(encoder, lanes.threadsEach(), stopped::get))
        .limit(lanes.count())
        .forEach(idle::add);
    this.threads = Executors.newFixedThreadPool(THREADS_PER_LANE * lanes.count());
    this.window = WAITING_PER_LANE * lanes.count();
  }

  /** For a step to call when it has something to compute. */
  public <T> T withWorker(Step<FrameWorker, T> work) throws IOException {
    FrameWorker worker;
    try {
      worker = idle.take();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException();
    }
    try {
      return work.run(worker);
    } finally {
      idle.add(worker);
    }
  }

  /** Returns, or throws the first fault, only when no step is running any more. */
  public <I, T> void run(List<I> items, Step<I, T> step, Sink<T> sink) throws IOException {
    Queue<CompletableFuture<T>> pending = new ArrayDeque<>();
    Iterator<I> next = items.iterator();
    while (!pending.isEmpty() || (next.hasNext() && !stopped.get())) {
      while (pending.size() < window && next.hasNext() && !stopped.get()) {
        I item = next.next();
        pending.add(CompletableFuture.supplyAsync(() -> attempt(step, item), threads));
      }
      if (!pending.isEmpty()) {
        deliver(pending.remove(), sink);
      }
    }
    Throwable fault = firstFault.get();
    if (fault != null) {
      throw Sideline.rethrow(fault);
    }
  }

  private <I, T> T attempt(Step<I, T> step, I item) {
    try {
      if (stopped.get()) {
        throw new CancellationException();
      }
      return step.run(item);
    } catch (IOException | RuntimeException | Error e) {
      stopFor(e);
      throw new CompletionException(e);
    }
  }

  private <T> void deliver(CompletableFuture<T> result, Sink<T> sink) {
    try {
      sink.accept(result.join());
    } catch (IOException | RuntimeException e) {
      stopFor(e);
    }
  }

  private void stopFor(Throwable cause) {
    if (!(cause instanceof CancellationException || cause instanceof CompletionException)) {
      firstFault.compareAndSet(null, cause);
    }
    stopped.set(true);
  }

  @Override
  public void close() {
    threads.shutdown();
    idle.forEach(FrameWorker::close);
  }
}
