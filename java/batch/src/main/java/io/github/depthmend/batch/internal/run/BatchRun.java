package io.github.depthmend.batch.internal.run;

import io.github.depthmend.Options;
import io.github.depthmend.batch.internal.frame.BadInputException;
import io.github.depthmend.batch.internal.output.ExtraEncoder;
import io.github.depthmend.batch.internal.output.RestoredFrame;
import io.github.depthmend.batch.internal.run.Outcome.Status;
import io.github.depthmend.batch.internal.run.RecordingFlags.Take;
import io.github.depthmend.io.OutputFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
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

  /** Draws results. This module has no picture code of its own. */
  public interface Studio extends ExtraEncoder.Painter {
    /** Begins the page of a run with so many frames, and returns how many of the first it shows. */
    int beginPage(Options options, int frames);

    /** Any thread may call it, in any order. */
    void show(int index, String name, RestoredFrame restored) throws IOException;
  }

  private final Job job;
  private final Listener listener;
  private final Storage storage;
  private final @Nullable Studio studio;
  private final Set<String> toldOnce = new HashSet<>();
  private boolean pageBegun;
  private final AtomicBoolean stopped = new AtomicBoolean();
  private final Tally tally = new Tally();
  private final Repeats repeats = new Repeats();

  public BatchRun(BatchFlags flags, Listener listener) throws IOException {
    this(flags, listener, new LocalStorage());
  }

  public BatchRun(BatchFlags flags, Listener listener, Studio studio) throws IOException {
    this(flags, listener, new LocalStorage(), studio);
  }

  BatchRun(BatchFlags flags, Listener listener, Storage storage) throws IOException {
    this(flags, listener, storage, null);
  }

  private BatchRun(BatchFlags flags, Listener listener, Storage storage, @Nullable Studio studio)
      throws IOException {
    this.studio = studio;
    this.job = new Job(flags, flags.readSideFiles(storage), storage);
    this.listener = listener;
    this.storage = storage;
  }

  /** Makes {@link #run} return soon, with no temporary file left. Any thread may call it. */
  public void stop() {
    stopped.set(true);
  }

  /** Whether a second run takes up where this one ended. A bag is written whole or not at all. */
  public boolean isResumable() {
    return !job.destination.isBag();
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
    if (reserved != null
        && takes.stream()
            .anyMatch(
                take -> OutputFiles.isSameFile(Path.of(reserved), Path.of(take.location())))) {
      throw new BadInputException(
          "--report " + reserved + " would overwrite a recording: choose another name.");
    }
    try {
      if (job.destination.isBag()) {
        fillBag(takes, report, reserved);
      } else {
        fillFolder(takes, report, reserved);
      }
    } catch (CancellationException whileReading) {
      stop();
    }
    repeats.summary(report != null || !job.destination.isBag()).forEach(this::tell);
    return tally;
  }

  private void fillFolder(List<Take> takes, @Nullable Path report, @Nullable String reserved)
      throws IOException {
    // The first plan is made before anything is written, so that a wrong argument leaves no trace.
    try (Work first = takes.isEmpty() ? job.planFiles(reserved) : plan(takes.get(0), reserved);
        OutputFolder folder = new OutputFolder(job.destination.output(), this::tell);
        ResumeRecord record = new ResumeRecord(folder.record());
        LineFile lines =
            new LineFile(
                report == null ? folder.usualReport() : report,
                StandardOpenOption.TRUNCATE_EXISTING)) {
      job.destination.mark(storage);
      for (int i = 0; i < Math.max(1, takes.size()) && !isStopped(); i++) {
        try (Work work = i == 0 ? first : plan(takes.get(i), reserved)) {
          folder.sweep(work.plan().frames(), work.descriptions().keySet(), this::tell);
          complete(work, record, Encoding.Witness.NONE, lines);
        }
      }
      record.finish();
    }
  }

  /** A bag is written anew, so there is nothing to resume. It has a report only if one is named. */
  private void fillBag(List<Take> takes, @Nullable Path report, @Nullable String reserved)
      throws IOException {
    if (takes.size() > 1) {
      throw new BadInputException(
          "A bag holds one recording, but --recording has %s: name one of them, or give --output a folder."
              .formatted(takes.size()));
    }
    try (Work work = takes.isEmpty() ? job.planFiles(reserved) : plan(takes.get(0), reserved);
        BagOutput bag = new BagOutput(job, work);
        LineFile lines =
            report == null ? null : new LineFile(report, StandardOpenOption.TRUNCATE_EXISTING)) {
      job.destination.mark(storage);
      complete(work, null, bag, lines);
      if (!isStopped() && tally.count(Status.RESTORED) > 0) {
        bag.finish(storage, takes).forEach(this::tell);
      }
    }
  }

  private Work plan(Take take, @Nullable String report) throws IOException {
    DoubleConsumer progress =
        share -> {
          if (isStopped()) {
            throw new CancellationException();
          }
          listener.reading(share);
        };
    Destination destination = job.destination;
    return take.prefix().isEmpty()
        ? job.planRecording(take, destination, report, progress)
        : job.planOneOfSeveral(take, destination, report, progress);
  }

  private void complete(
      Work work, @Nullable ResumeRecord record, Encoding.Witness witness, @Nullable LineFile lines)
      throws IOException {
    List<FramePaths> frames = work.plan().frames();
    List<Run> runs = job.runs(frames);
    Lanes lanes = Lanes.choose(job, runs, work.source());
    Map<String, Integer> shown = placesOnPage(frames);
    Encoding.Witness all =
        (paths, restored) -> {
          witness.see(paths, restored);
          Integer place = shown.get(paths.name());
          if (place != null && studio != null) {
            studio.show(place, paths.depth(), restored);
          }
        };
    try (Pipeline pipeline =
        new Pipeline(job.encoding(work.source(), studio, all), lanes, stopped)) {
      work.plan().notes().forEach(this::tell);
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
              frame -> shown.containsKey(frame.name()),
              outcome -> advance(seen, outcome, frames.size()),
              this::tellOnce);
      pipeline.run(
          runs,
          run -> updater.update(run, noise.optionsFor(run.frames().get(0), job.steps.options())),
          outcomes -> account(outcomes, lines));
    }
  }

  /** By the frames' names. The page is of the first recording or folder that has any. */
  private Map<String, Integer> placesOnPage(List<FramePaths> frames) {
    Map<String, Integer> places = new HashMap<>();
    if (studio != null && job.flags.view().isPresent() && !pageBegun && !frames.isEmpty()) {
      pageBegun = true;
      Run.sequences(frames).stream()
          .flatMap(List::stream)
          .limit(studio.beginPage(job.steps.options(), frames.size()))
          .forEach(frame -> places.put(frame.name(), places.size()));
    }
    return places;
  }

  private synchronized void tellOnce(String message) {
    if (toldOnce.add(message)) {
      tell(message);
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

  private void account(List<Outcome> outcomes, @Nullable LineFile lines) throws IOException {
    for (Outcome outcome : outcomes) {
      tally.add(outcome.status());
      repeats.toTell(outcome).forEach(this::tell);
      if (lines != null) {
        lines.add(outcome.toJson());
      }
    }
  }
}
