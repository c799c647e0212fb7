package io.github.depthmend.batch.internal.workers;

import io.github.depthmend.DepthRestorer;
import io.github.depthmend.DepthStream;
import io.github.depthmend.Options;
import io.github.depthmend.ProgressListener;
import io.github.depthmend.Restoration;
import io.github.depthmend.Restorer;
import io.github.depthmend.Summary;
import io.github.depthmend.batch.internal.plan.FramePaths;
import io.github.depthmend.batch.internal.plan.FrameSource;
import io.github.depthmend.frame.internal.steps.FrameSteps;
import io.github.depthmend.io.DepthFileException;
import io.github.depthmend.io.Frame;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Decodes, restores and encodes one frame after another, and keeps its memory between them. What is
 * wrong with a frame becomes its outcome; only a cancellation or a fault of the machine is thrown.
 */
public final class FrameWorker implements AutoCloseable {
  private final FrameSteps steps;
  private final FrameSource source;
  private final FrameEncoder encoder;
  private final int threads;
  private final ProgressListener canceller;
  private @Nullable Restorer restorer;

  public FrameWorker(FrameEncoder encoder, int threads, BooleanSupplier cancelled) {
    this.steps = encoder.steps();
    this.source = encoder.source();
    this.encoder = encoder;
    this.threads = threads;
    this.canceller =
        fraction -> {
          if (cancelled.getAsBoolean()) {
            throw new CancellationException();
          }
        };
  }

  public EncodedFrame restore(FramePaths paths, Options options) throws IOException {
    Frame frame;
    Restoration restoration;
    try {
      DepthRestorer current = restorerFor(options);
      frame = read(paths, current);
      restoration = steps.restore(current, frame, paths.depth(), canceller);
    } catch (DepthFileException | RuntimeException | OutOfMemoryError e) {
      return EncodedFrame.failed(paths, e);
    }
    return encoder.encode(paths, frame, restoration);
  }

  private Frame read(FramePaths paths, @Nullable DepthRestorer checking) throws IOException {
    return steps.prepare(source.read(paths, checking));
  }

  /** The frame's own noise estimate, or empty if it is bad. */
  public Optional<NoiseLevel> estimateNoise(FramePaths paths) throws IOException {
    try {
      // The estimate is made before the first iteration.
      DepthRestorer current = restorerFor(steps.options().withIterations(1));
      Summary summary =
          steps.restore(current, read(paths, current), paths.depth(), canceller).summary();
      return summary
          .noiseModel()
          .map(model -> new NoiseLevel(summary.noise().orElseThrow(), model));
    } catch (DepthFileException | RuntimeException | OutOfMemoryError e) {
      EncodedFrame.failed(paths, e);
      return Optional.empty();
    }
  }

  /**
   * Restores frames as one video. Other threads decode the next frame and encode the last one
   * meanwhile. {@code sink} gets the results that are {@code wanted}, one at a time and in order.
   */
  public void restoreInTurn(
      List<FramePaths> frames,
      Options options,
      Predicate<FramePaths> wanted,
      WorkerPool.Sink<EncodedFrame> sink)
      throws IOException {
    DepthStream video = reuse(DepthStream.class, DepthStream::create, options);
    video.reset();
    try (Sideline<Frame> reading = new Sideline<>();
        Sideline<Boolean> writing = new Sideline<>()) {
      Future<Frame> next = reading.start(() -> read(frames.get(0), null));
      Future<Boolean> written = CompletableFuture.completedFuture(true);
      for (int i = 0; i < frames.size(); i++) {
        FramePaths paths = frames.get(i);
        Future<Frame> current = next;
        if (i + 1 < frames.size()) {
          FramePaths following = frames.get(i + 1);
          next = reading.start(() -> read(following, null));
        }
        Callable<EncodedFrame> rest = feed(video, paths, current);
        if (wanted.test(paths)) {
          Sideline.await(written);
          written =
              writing.start(
                  () -> {
                    sink.accept(rest.call());
                    return true;
                  });
        }
      }
      Sideline.await(written);
    }
  }

  /** Returns what is left to do for the frame. */
  private Callable<EncodedFrame> feed(DepthStream video, FramePaths paths, Future<Frame> reading)
      throws IOException {
    try {
      canceller.onProgress(0);
      Frame frame = Sideline.await(reading);
      Restoration restoration = steps.restore(video, frame, paths.depth(), canceller);
      return () -> encoder.encode(paths, frame, restoration);
    } catch (DepthFileException | RuntimeException | OutOfMemoryError e) {
      EncodedFrame failure = EncodedFrame.failed(paths, e);
      return () -> failure;
    }
  }

  private DepthRestorer restorerFor(Options options) {
    canceller.onProgress(0);
    return reuse(DepthRestorer.class, DepthRestorer::create, options);
  }

  /** The last one if it fits, since it has its memory already. */
  private <R extends Restorer> R reuse(
      Class<R> kind, Function<Options, R> create, Options options) {
    Options wanted = options.withThreads(threads);
    if (restorer == null || !kind.isInstance(restorer) || !restorer.options().equals(wanted)) {
      close();
      restorer = create.apply(wanted);
    }
    return kind.cast(restorer);
  }

  @Override
  public void close() {
    Optional.ofNullable(restorer).ifPresent(Restorer::close);
    restorer = null;
  }
}
