package io.github.depthmend.batch;

import io.github.depthmend.Options;
import io.github.depthmend.batch.Outcome.Status;
import io.github.depthmend.batch.plan.FramePaths;
import io.github.depthmend.batch.plan.LocalStorage;
import io.github.depthmend.batch.plan.Plan;
import io.github.depthmend.batch.plan.Rejection;
import io.github.depthmend.batch.plan.Storage;
import io.github.depthmend.frame.FrameSteps;
import io.github.depthmend.io.OutputFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** One run over this machine's files, which takes up where the last one on its folder ended. */
public final class BatchRun {
  /** Called on the thread that runs. */
  public interface Listener {
    void tell(String message);

    /** Of all frames, how many were skipped as finished and how many were worked on. */
    void progress(int unchanged, int tried, int total);
  }

  private final BatchFlags flags;
  private final FrameSteps steps;
  private final Listener listener;
  private final Storage storage;
  private final AtomicBoolean stopped = new AtomicBoolean();
  private final Tally tally = new Tally();
  private int tried;

  public BatchRun(BatchFlags flags, Listener listener) throws IOException {
    this(flags, listener, new LocalStorage());
  }

  BatchRun(BatchFlags flags, Listener listener, Storage storage) throws IOException {
    this.flags = flags;
    this.steps = flags.steps(flags.readModel(storage::read));
    this.listener = listener;
    this.storage = storage;
  }

  /** Makes {@link #run} return soon, with no temporary file left. Any thread may call it. */
  public void stop() {
    stopped.set(true);
  }

  public boolean isStopped() {
    return stopped.get();
  }

  /**
   * Restores what is not finished yet.
   *
   * @param report where to write the report, or null for the output folder
   * @throws IOException if the machine is at fault, so that other frames would fail too
   */
  public Tally run(@Nullable Path report) throws IOException {
    if (report != null) {
      OutputFiles.requireWritable(report);
    }
    boolean reportIsPipe = report != null && Files.exists(report) && !Files.isRegularFile(report);
    Plan plan =
        flags.frames().plan(storage, report == null || reportIsPipe ? null : report.toString());
    plan.notes().forEach(listener::tell);
    Lanes lanes = Lanes.choose(steps.options(), plan.frames(), storage::open);
    try (OutputFolder folder = new OutputFolder(flags.frames().output(), listener::tell)) {
      folder.sweep(plan.frames(), listener::tell);
      Path reportPath = report == null ? folder.usualReport() : report;
      try (ResumeRecord record = new ResumeRecord(folder.record());
          LineFile lines = new LineFile(reportPath, StandardOpenOption.TRUNCATE_EXISTING);
          Pipeline pipeline = new Pipeline(steps, lanes, stopped)) {
        for (Rejection rejection : plan.rejections()) {
          account(Outcome.of(rejection), lines);
        }
        restoreAll(plan.frames(), pipeline, record, lines);
        record.finish();
      }
    }
    return tally;
  }

  private void restoreAll(
      List<FramePaths> frames, Pipeline pipeline, ResumeRecord record, LineFile lines)
      throws IOException {
    SteadyNoise noise =
        SteadyNoise.measure(
            flags.steadyNoise(), frames, samples -> estimate(samples, pipeline), this::tellIfGoing);
    pipeline.run(
        frames,
        frame -> bringUpToDate(frame, noise.optionsFor(frame, steps.options()), pipeline, record),
        outcome -> {
          account(outcome, lines);
          tried += outcome.status() == Status.UNCHANGED ? 0 : 1;
          listener.progress(tally.count(Status.UNCHANGED), tried, frames.size());
        });
  }

  private void tellIfGoing(String message) {
    if (!isStopped()) {
      listener.tell(message);
    }
  }

  private Map<String, NoiseLevel> estimate(List<FramePaths> samples, Pipeline pipeline)
      throws IOException {
    Map<String, NoiseLevel> levels = new TreeMap<>();
    pipeline.run(
        samples,
        frame ->
            pipeline
                .withWorker(worker -> worker.estimateNoise(frame, storage::open))
                .map(level -> Map.of(frame.name(), level)),
        found -> found.ifPresent(levels::putAll));
    return levels;
  }

  private Outcome bringUpToDate(
      FramePaths frame, Options options, Pipeline pipeline, ResumeRecord record)
      throws IOException {
    String settings = Checksums.ofSettings(steps, options);
    // Summed before they are decoded, so a file that changes in between is restored next time. This
    // also fetches them from the disk while no worker is waiting.
    String inputs = Checksums.ofFiles(frame.inputs());
    Optional<ResumeRecord.Entry> earlier =
        record
            .find(frame.name())
            .filter(entry -> entry.options().equals(settings) && entry.inputs().equals(inputs))
            .filter(entry -> Checksums.ofFiles(frame.outputs()).equals(entry.output()));
    if (earlier.isPresent()) {
      return new Outcome(Status.UNCHANGED, frame, null, earlier.get().details());
    }
    FrameWorker.Result result =
        pipeline.withWorker(worker -> worker.restore(frame, storage::open, options));
    Outcome outcome = result.store(storage);
    if (outcome.status() == Status.RESTORED) {
      record.add(
          new ResumeRecord.Entry(
              frame.name(),
              settings,
              inputs,
              Checksums.ofAll(result.contents()),
              outcome.details()));
    }
    return outcome;
  }

  private void account(Outcome outcome, LineFile lines) throws IOException {
    tally.add(outcome.status());
    outcome.remarks().forEach(listener::tell);
    lines.add(outcome.toJson());
  }
}
