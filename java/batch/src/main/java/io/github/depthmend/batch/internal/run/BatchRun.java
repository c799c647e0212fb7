package io.github.depthmend.batch.internal.run;

import io.github.depthmend.Options;
import io.github.depthmend.batch.internal.flags.BatchFlags;
import io.github.depthmend.batch.internal.flags.BatchRequest;
import io.github.depthmend.batch.internal.plan.Destination;
import io.github.depthmend.batch.internal.plan.FramePaths;
import io.github.depthmend.batch.internal.plan.Plan;
import io.github.depthmend.batch.internal.record.LineFile;
import io.github.depthmend.batch.internal.record.Outcome;
import io.github.depthmend.batch.internal.record.Outcome.Status;
import io.github.depthmend.batch.internal.record.OutputFolder;
import io.github.depthmend.batch.internal.record.Repeats;
import io.github.depthmend.batch.internal.record.ResumeRecord;
import io.github.depthmend.batch.internal.record.Tally;
import io.github.depthmend.batch.internal.sources.Take;
import io.github.depthmend.batch.internal.storage.LocalStorage;
import io.github.depthmend.batch.internal.storage.Storage;
import io.github.depthmend.batch.internal.workers.Clip;
import io.github.depthmend.batch.internal.workers.FrameEncoder;
import io.github.depthmend.batch.internal.workers.Lanes;
import io.github.depthmend.batch.internal.workers.NoiseLevel;
import io.github.depthmend.batch.internal.workers.SteadyNoise;
import io.github.depthmend.batch.internal.workers.WorkerPool;
import io.github.depthmend.frame.internal.output.ExtraEncoder;
import io.github.depthmend.frame.internal.output.RestoredFrame;
import io.github.depthmend.frame.internal.text.BadInputException;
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

  private final BatchRequest request;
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
    this.request = new BatchRequest(flags, flags.readSideFiles(storage), storage);
    this.listener = listener;
    this.storage = storage;
  }

  /** Makes {@link #run} return soon, with no temporary file left. Any thread may call it. */
  public void stop() {
    stopped.set(true);
  }

  /** Whether a second run takes up where this one ended. A bag is written whole or not at all. */
  public boolean isResumable() {
    return !request.destination().isBag();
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
    request.warnings().forEach(this::tell);
    List<Take> takes = request.findRecordings();
    if (reserved != null
        && takes.stream()
            .anyMatch(
                take -> OutputFiles.isSameFile(Path.of(reserved), Path.of(take.location())))) {
      throw new BadInputException(
          "--report " + reserved + " would overwrite a recording: choose another name.");
    }
    try {
      if (request.destination().isBag()) {
        fillBag(takes, report, reserved);
      } else {
        fillFolder(takes, report, reserved);
      }
    } catch (CancellationException whileReading) {
      stop();
    }
    repeats.summary(report != null || !request.destination().isBag()).forEach(this::tell);
    return tally;
  }

  private void fillFolder(List<Take> takes, @Nullable Path report, @Nullable String reserved)
      throws IOException {
    // The first plan is made before anything is written, so that a wrong argument leaves no trace.
    try (Plan first = planFirst(takes, reserved);
        OutputFolder folder = new OutputFolder(request.destination().output(), this::tell);
        ResumeRecord record = new ResumeRecord(folder.record());
        LineFile lines =
            new LineFile(
                report == null ? folder.usualReport() : report,
                StandardOpenOption.TRUNCATE_EXISTING)) {
      request.destination().mark(storage);
      for (int i = 0; i < Math.max(1, takes.size()) && !isStopped(); i++) {
        try (Plan plan = i == 0 ? first : plan(takes.get(i), reserved)) {
          folder.sweep(plan.frames(), plan.descriptions().keySet(), this::tell);
          complete(plan, record, FrameEncoder.Witness.NONE, lines);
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
    try (Plan plan = planFirst(takes, reserved);
        BagOutput bag = new BagOutput(request, plan);
        LineFile lines =
            report == null ? null : new LineFile(report, StandardOpenOption.TRUNCATE_EXISTING)) {
      request.destination().mark(storage);
      complete(plan, null, bag, lines);
      if (!isStopped() && tally.count(Status.RESTORED) > 0) {
        bag.finish(storage, takes).forEach(this::tell);
      }
    }
  }

  private Plan planFirst(List<Take> takes, @Nullable String report) throws IOException {
    return takes.isEmpty() ? request.planFiles(report) : plan(takes.get(0), report);
  }

  private Plan plan(Take take, @Nullable String report) throws IOException {
    DoubleConsumer progress =
        share -> {
          if (isStopped()) {
            throw new CancellationException();
          }
          listener.reading(share);
        };
    Destination destination = request.destination();
    return take.prefix().isEmpty()
        ? request.planRecording(take, destination, report, progress)
        : request.planOneOfSeveral(take, destination, report, progress);
  }

  private void complete(
      Plan plan,
      @Nullable ResumeRecord record,
      FrameEncoder.Witness witness,
      @Nullable LineFile lines)
      throws IOException {
    List<FramePaths> frames = plan.frames();
    List<Clip> clips = request.clips(frames);
    Lanes lanes =
        Lanes.choose(request.steps().options(), request.flags().isTemporal(), clips, plan.source());
    Map<String, Integer> shown = placesOnPage(frames);
    FrameEncoder.Witness all =
        (paths, restored) -> {
          witness.see(paths, restored);
          Integer place = shown.get(paths.name());
          if (place != null && studio != null) {
            studio.show(place, paths.depth(), restored);
          }
        };
    try (WorkerPool pool =
        new WorkerPool(request.encoder(plan.source(), studio, all), lanes, stopped)) {
      plan.notes().forEach(this::tell);
      plan.writeDescriptions(storage);
      account(plan.rejections().stream().map(Outcome::of).toList(), lines);
      SteadyNoise noise =
          SteadyNoise.measure(
              request.flags().steadyNoise(),
              frames,
              samples -> estimate(samples, pool),
              this::tellIfGoing);
      Tally seen = new Tally();
      Updater updater =
          new Updater(
              request,
              plan.source(),
              storage,
              pool,
              record,
              frame -> shown.containsKey(frame.name()),
              outcome -> advance(seen, outcome, frames.size()),
              this::tellOnce);
      pool.run(
          clips,
          clip ->
              updater.update(
                  clip, noise.optionsFor(clip.frames().get(0), request.steps().options())),
          outcomes -> account(outcomes, lines));
    }
  }

  /** By the frames' names. The page is of the first recording or folder that has any. */
  private Map<String, Integer> placesOnPage(List<FramePaths> frames) {
    Map<String, Integer> places = new HashMap<>();
    if (studio != null && request.flags().view().isPresent() && !pageBegun && !frames.isEmpty()) {
      pageBegun = true;
      Clip.sequences(frames).stream()
          .flatMap(List::stream)
          .limit(studio.beginPage(request.steps().options(), frames.size()))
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

  private static Map<String, NoiseLevel> estimate(List<FramePaths> samples, WorkerPool pool)
      throws IOException {
    Map<String, NoiseLevel> levels = new TreeMap<>();
    pool.run(
        samples,
        frame ->
            pool.withWorker(worker -> worker.estimateNoise(frame))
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
