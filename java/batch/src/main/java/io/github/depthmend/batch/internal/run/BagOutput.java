package io.github.depthmend.batch.internal.run;

import io.github.depthmend.Capture;
import io.github.depthmend.DepthMap;
import io.github.depthmend.batch.internal.frame.LocalPaths;
import io.github.depthmend.batch.internal.output.RestoredFrame;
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
final class BagOutput implements Encoding.Witness, Closeable {
  /** Files whose names hold no Unix time are played at 30 frames a second. */
  private static final Duration USUAL_PERIOD = Duration.ofSeconds(1).dividedBy(30);

  private static final Duration EARLIEST_UNIX_TIME = Duration.ofSeconds(1_000_000_000);

  private final Job job;
  private final @Nullable RecordedSource recorded;
  private final Map<String, Duration> fileTimes = new HashMap<>();
  private final BagWriter writer;

  BagOutput(Job job, Work work) throws IOException {
    this.job = job;
    this.recorded = work.recorded();
    List<FramePaths> frames =
        Run.sequences(work.plan().frames()).stream().flatMap(List::stream).toList();
    for (int i = 0; recorded == null && i < frames.size(); i++) {
      fileTimes.put(
          frames.get(i).name(),
          work.source()
              .time(frames.get(i))
              .filter(time -> time.compareTo(EARLIEST_UNIX_TIME) >= 0)
              .orElse(USUAL_PERIOD.multipliedBy(i)));
    }
    this.writer =
        BagWriter.create(
            LocalPaths.of(job.destination.output()),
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
    Capture capture = job.steps.inputUnit().map(depth.capture()::withUnit).orElse(depth.capture());
    writer.add(
        stamp,
        recorded == null ? stamp : recorded.frames().logTime(recorded.placeOf(paths)),
        restored.encoder().source(),
        depth.withCapture(capture),
        job.flags.frames.extras.wantsUncertainty()
            ? restored.result().uncertainty().orElseThrow()
            : null);
  }

  /** Writes the file, and returns sentences for the user. */
  List<String> finish(Storage storage, List<RecordingFlags.Take> takes) throws IOException {
    return job.flags.keepTopics ? writer.finish(storage, takes.get(0).location()) : writer.finish();
  }

  @Override
  public void close() throws IOException {
    writer.close();
  }
}
