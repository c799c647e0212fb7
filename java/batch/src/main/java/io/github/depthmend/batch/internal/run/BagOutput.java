package io.github.depthmend.batch.internal.run;

import io.github.depthmend.Capture;
import io.github.depthmend.DepthMap;
import io.github.depthmend.batch.internal.flags.BatchRequest;
import io.github.depthmend.batch.internal.plan.FramePaths;
import io.github.depthmend.batch.internal.plan.Plan;
import io.github.depthmend.batch.internal.sources.RecordedSource;
import io.github.depthmend.batch.internal.sources.Take;
import io.github.depthmend.batch.internal.storage.Storage;
import io.github.depthmend.batch.internal.workers.Clip;
import io.github.depthmend.batch.internal.workers.FrameEncoder;
import io.github.depthmend.frame.internal.output.RestoredFrame;
import io.github.depthmend.frame.internal.text.LocalPaths;
import io.github.depthmend.recordings.internal.output.BagTopics;
import io.github.depthmend.recordings.internal.output.BagWriter;
import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Puts the results of one plan into a bag, at the times of their frames. */
final class BagOutput implements FrameEncoder.Witness, Closeable {
  /** Files whose names hold no Unix time are played at 30 frames a second. */
  private static final Duration USUAL_PERIOD = Duration.ofSeconds(1).dividedBy(30);

  private static final Duration EARLIEST_UNIX_TIME = Duration.ofSeconds(1_000_000_000);

  private final BatchRequest request;
  private final @Nullable RecordedSource recorded;
  private final Map<String, Duration> fileTimes = new HashMap<>();
  private final BagWriter writer;

  BagOutput(BatchRequest request, Plan plan) throws IOException {
    this.request = request;
    this.recorded = plan.source() instanceof RecordedSource source ? source : null;
    List<FramePaths> frames = Clip.sequences(plan.frames()).stream().flatMap(List::stream).toList();
    for (int i = 0; recorded == null && i < frames.size(); i++) {
      fileTimes.put(
          frames.get(i).name(),
          plan.source()
              .time(frames.get(i))
              .filter(time -> time.compareTo(EARLIEST_UNIX_TIME) >= 0)
              .orElse(USUAL_PERIOD.multipliedBy(i)));
    }
    this.writer =
        BagWriter.create(
            LocalPaths.of(request.destination().output()),
            recorded == null ? BagTopics.standard() : BagTopics.of(recorded.frames()));
  }

  @Override
  public void see(FramePaths paths, RestoredFrame restored) throws IOException {
    Duration stamp =
        recorded == null
            ? Objects.requireNonNull(fileTimes.get(paths.name()))
            : recorded.frames().stamp(recorded.placeOf(paths));
    DepthMap depth = restored.result().depth();
    // Without a calibration, a file's frame does not carry its unit.
    Capture capture =
        request.steps().inputUnit().map(depth.capture()::withUnit).orElse(depth.capture());
    writer.add(
        stamp,
        recorded == null ? stamp : recorded.frames().logTime(recorded.placeOf(paths)),
        restored.encoder().source(),
        depth.withCapture(capture),
        request.flags().wantsUncertainty() ? restored.result().uncertainty().orElseThrow() : null);
  }

  /** Writes the file, and returns sentences for the user. */
  List<String> finish(Storage storage, List<Take> takes) throws IOException {
    return request.flags().keepsTopics()
        ? writer.finish(storage, takes.get(0).location())
        : writer.finish();
  }

  @Override
  public void close() throws IOException {
    writer.close();
  }
}
