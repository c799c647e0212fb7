package io.github.depthmend.batch.internal.run;

import io.github.depthmend.batch.internal.frame.BadInputException;
import io.github.depthmend.batch.internal.run.Outcome.Status;
import io.github.depthmend.batch.internal.run.RecordingFlags.Take;
import io.github.depthmend.io.OutputFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/** One run over this machine's files, which takes up where the last one on its folder ended. */
public final class BatchRun {
  /** Called by one thread at a time. */
  public interface Listener {
    void tell(String message);

    /** The share of a recording that has been looked through. */
    default void reading(double share) {}

    /** Of a plan's frames, how many were skipped as finished and how many were worked on. */
    void progress(int unchanged, int tried, int total);
  }

  private final Job job;
  private final Listener listener;
  private final Storage storage;
  private final AtomicBoolean stopped = new AtomicBoolean();
  private final Tally tally = new Tally();
  private final Repeats repeats = new Repeats();

  public BatchRun(BatchFlags flags, Listener listener) throws IOException {
    this(flags, listener, new LocalStorage());
  }

  BatchRun(BatchFlags flags, Listener listener, Storage storage) throws IOException {
    this.job = new Job(flags, flags.readSideFiles(storage), storage);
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
    String reserved = report == null || reportIsPipe ? null : report.toString();
    job.warnings().forEach(this::tell);
    List<Take> takes = job.flags.recording.find(storage);
    Destination destination = job.flags.frames.destination();
    if (reserved != null
        && takes.stream()
            .anyMatch(
                take -> OutputFiles.isSameFile(Path.of(reserved), Path.of(take.location())))) {
      throw new BadInputException(
          "--report " + reserved + " would overwrite a recording: choose another name.");
    }
    // The first plan is made before anything is written, so that a wrong argument leaves no trace.
    try (Work first = takes.isEmpty() ? job.planFiles(reserved) : plan(takes.get(0), reserved);
        OutputFolder folder = new OutputFolder(destination.output(), this::tell);
        ResumeRecord record = new ResumeRecord(folder.record());
        LineFile lines =
            new LineFile(
                report == null ? folder.usualReport() : report,
                StandardOpenOption.TRUNCATE_EXISTING)) {
      destination.mark(storage);
      complete(first, folder, record, lines);
      for (int i = 1; i < takes.size() && !isStopped(); i++) {
        complete(plan(takes.get(i), reserved), folder, record, lines);
      }
      record.finish();
    } catch (CancellationException whileReading) {
      stop();
    }
    return tally;
  }

  private Work plan(Take take, @Nullable String report) throws IOException {
    DoubleConsumer progress =
        share -> {
          if (isStopped()) {
            throw new CancellationException();
          }
          listener.reading(share);
        };
    Destination destination = job.flags.frames.destination();
    return take.prefix().isEmpty()
        ? job.planRecording(take, destination, report, progress)
        : job.planOneOfSeveral(take, destination, report, progress);
  }

  /** Closes the work. */
  private void complete(Work work, OutputFolder folder, ResumeRecord record, LineFile lines)
      throws IOException {
    List<FramePaths> frames = work.plan().frames();
    List<Run> runs = job.runs(frames);
    Lanes lanes = Lanes.choose(job, runs, work.source());
    try (work;
        Pipeline pipeline = new Pipeline(job.steps, work.source(), lanes, stopped)) {
      work.plan().notes().forEach(this::tell);
      folder.sweep(frames, work.descriptions().keySet(), this::tell);
      work.describe(storage);
      account(work.plan().rejections().stream().map(Outcome::of).toList(), lines);
      SteadyNoise noise =
          SteadyNoise.measure(
              job.flags.steadyNoise,
              frames,
              samples -> estimate(samples, pipeline),
              this::tellIfGoing);
      Tally seen = new Tally();
      Updater updater =
          new Updater(
              job,
              work.source(),
              storage,
              pipeline,
              record,
              outcome -> advance(seen, outcome, frames.size()));
      pipeline.run(
          runs,
          run -> updater.update(run, noise.optionsFor(run.frames().get(0), job.steps.options())),
          outcomes -> account(outcomes, lines));
    }
  }

  private synchronized void tell(String message) {
    listener.tell(message);
  }

  private void tellIfGoing(String message) {
    if (!isStopped()) {
      tell(message);
    }
  }

  private synchronized void advance(Tally seen, Outcome outcome, int total) {
    seen.add(outcome.status());
    listener.progress(
        seen.count(Status.UNCHANGED),
        seen.count(Status.RESTORED) + seen.count(Status.FAILED),
        total);
  }

  private static Map<String, NoiseLevel> estimate(List<FramePaths> samples, Pipeline pipeline)
      throws IOException {
    Map<String, NoiseLevel> levels = new TreeMap<>();
    pipeline.run(
        samples,
        frame ->
            pipeline
                .withWorker(worker -> worker.estimateNoise(frame))
                .map(level -> Map.of(frame.name(), level)),
        found -> found.ifPresent(levels::putAll));
    return levels;
  }

  private void account(List<Outcome> outcomes, LineFile lines) throws IOException {
    for (Outcome outcome : outcomes) {
      tally.add(outcome.status());
      repeats.toTell(outcome).forEach(this::tell);
      lines.add(outcome.toJson());
    }
  }
}
