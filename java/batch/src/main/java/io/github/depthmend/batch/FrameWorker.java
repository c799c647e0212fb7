package io.github.depthmend.batch;

import com.google.gson.JsonObject;
import io.github.depthmend.BackendUnavailableException;
import io.github.depthmend.DepthRestorer;
import io.github.depthmend.Options;
import io.github.depthmend.ProgressListener;
import io.github.depthmend.Restoration;
import io.github.depthmend.ResultPlane;
import io.github.depthmend.SampleType;
import io.github.depthmend.Summary;
import io.github.depthmend.batch.plan.FramePaths;
import io.github.depthmend.batch.plan.Storage;
import io.github.depthmend.frame.BadInputException;
import io.github.depthmend.frame.FlagHints;
import io.github.depthmend.frame.FrameReport;
import io.github.depthmend.frame.FrameSteps;
import io.github.depthmend.io.DepthFileException;
import io.github.depthmend.io.EncodedDepth;
import io.github.depthmend.io.Frame;
import io.github.depthmend.io.ImageFile;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Decodes, restores and encodes one frame after another on one restorer. What is wrong with a frame
 * becomes its outcome; only a cancellation or a fault of the machine is thrown.
 */
public final class FrameWorker implements AutoCloseable {
  /** Opens a frame's input. */
  public interface Source {
    ImageFile open(String location) throws IOException;
  }

  /** An outcome, with the content of each of its paths' outputs if the frame was restored. */
  public record Result(Outcome outcome, List<byte[]> contents) {
    /** Writes the outputs. A name that cannot be written fails the frame; a full disk is thrown. */
    public Outcome store(Storage storage) throws IOException {
      FramePaths paths = outcome.paths();
      if (paths == null) {
        return outcome;
      }
      try {
        for (int i = 0; i < contents.size(); i++) {
          storage.write(paths.outputs().get(i), contents.get(i));
        }
        return outcome;
      } catch (BadInputException e) {
        return Outcome.failed(paths, e);
      } catch (DepthFileException e) {
        if (e.isBadInput()) {
          return Outcome.failed(paths, e);
        }
        throw e;
      }
    }
  }

  private record Solved(Frame frame, Restoration restoration) {}

  private final FrameSteps steps;
  private final int threads;
  private final ProgressListener canceller;
  private @Nullable DepthRestorer restorer;

  public FrameWorker(FrameSteps steps, int threads, BooleanSupplier cancelled) {
    this.steps = steps;
    this.threads = threads;
    this.canceller =
        fraction -> {
          if (cancelled.getAsBoolean()) {
            throw new CancellationException();
          }
        };
  }

  public Result restore(FramePaths paths, Source source, Options options) throws IOException {
    try {
      Solved solved = solve(paths, source, options);
      Frame frame = solved.frame();
      List<EncodedDepth> encoded = encode(solved.restoration(), frame.depth().sampleType(), paths);
      List<String> found = new ArrayList<>(frame.notes());
      found.addAll(FrameSteps.assumptions(solved.restoration(), paths.depth()));
      encoded.forEach(file -> found.addAll(file.notes()));
      List<String> notes = found.stream().map(FlagHints::add).toList();
      List<Summary> calls = List.of(solved.restoration().summary());
      JsonObject details =
          new FrameReport(paths.depth(), paths.guide(), paths.output(), frame, calls, notes)
              .toJson();
      List.of("formatVersion", "depth", "guide", "output", "repeat").forEach(details::remove);
      return new Result(
          new Outcome(Outcome.Status.RESTORED, paths, null, details),
          encoded.stream().map(EncodedDepth::bytes).toList());
    } catch (DepthFileException | RuntimeException | OutOfMemoryError e) {
      return new Result(Outcome.failed(paths, blame(paths, e)), List.of());
    }
  }

  private List<EncodedDepth> encode(Restoration result, SampleType source, FramePaths paths)
      throws DepthFileException {
    List<EncodedDepth> files = new ArrayList<>();
    files.add(steps.writer().encode(result.depth(), source, paths.output()));
    for (Map.Entry<ResultPlane, String> plane : paths.planes().entrySet()) {
      files.add(steps.planes().encode(result, plane.getKey(), source, plane.getValue()));
    }
    return files;
  }

  /** The frame's own noise estimate, or empty if it is bad. */
  public Optional<NoiseLevel> estimateNoise(FramePaths paths, Source source) throws IOException {
    try {
      // The estimate is made before the first iteration.
      Summary summary =
          solve(paths, source, steps.options().withIterations(1)).restoration().summary();
      return summary.noiseModel().map(m -> new NoiseLevel(summary.noise().orElseThrow(), m));
    } catch (DepthFileException | RuntimeException | OutOfMemoryError e) {
      rethrowIfGeneral(e);
      return Optional.empty();
    }
  }

  private Solved solve(FramePaths paths, Source source, Options options) throws IOException {
    canceller.onProgress(0);
    DepthRestorer current = restorerFor(options.withThreads(threads));
    String confidence = paths.confidence();
    Frame frame =
        steps
            .reader()
            .read(
                source.open(paths.depth()),
                source.open(paths.guide()),
                confidence == null ? null : source.open(confidence),
                current);
    return new Solved(frame, FrameSteps.restore(current, frame, paths.depth(), canceller));
  }

  private DepthRestorer restorerFor(Options options) {
    if (restorer == null || !restorer.options().equals(options)) {
      close();
      restorer = DepthRestorer.create(options);
    }
    return restorer;
  }

  /** Returns a failure whose message names the frame. */
  private static Throwable blame(FramePaths paths, Throwable failure) {
    rethrowIfGeneral(failure);
    if (failure instanceof DepthFileException || failure instanceof BadInputException) {
      return failure;
    }
    return new BadInputException(
        failure instanceof OutOfMemoryError
            ? paths.depth() + " does not fit in the Java heap: raise -Xmx, or lower --threads."
            : "%s failed unexpectedly (%s): try it alone with restore."
                .formatted(paths.depth(), failure));
  }

  private static void rethrowIfGeneral(Throwable failure) {
    if (failure instanceof CancellationException
        || failure instanceof BackendUnavailableException) {
      throw (RuntimeException) failure;
    }
  }

  @Override
  public void close() {
    if (restorer != null) {
      restorer.close();
      restorer = null;
    }
  }
}
