package io.github.depthmend.batch.internal.run;

import io.github.depthmend.Options;
import io.github.depthmend.batch.internal.flags.BatchRequest;
import io.github.depthmend.batch.internal.plan.FramePaths;
import io.github.depthmend.batch.internal.plan.FrameSource;
import io.github.depthmend.batch.internal.record.Outcome;
import io.github.depthmend.batch.internal.record.ResumeRecord;
import io.github.depthmend.batch.internal.storage.Checksums;
import io.github.depthmend.batch.internal.storage.Names;
import io.github.depthmend.batch.internal.storage.Storage;
import io.github.depthmend.batch.internal.workers.Clip;
import io.github.depthmend.batch.internal.workers.EncodedFrame;
import io.github.depthmend.batch.internal.workers.WorkerPool;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Brings the results of a plan's frames up to date, and keeps the record of that. */
final class Updater {
  private final BatchRequest request;
  private final FrameSource source;
  private final Storage storage;
  private final WorkerPool pool;
  private final @Nullable ResumeRecord record;
  private final Predicate<FramePaths> needed;
  private final Consumer<Outcome> progress;
  private final Consumer<String> notes;
  private final String model;
  private final Map<Options, String> optionChecksums = new ConcurrentHashMap<>();

  /**
   * {@code progress} and {@code notes} are called at once, on any thread.
   *
   * @param record null if every frame is restored anew
   * @param needed the frames that are restored even if they are finished
   */
  Updater(
      BatchRequest request,
      FrameSource source,
      Storage storage,
      WorkerPool pool,
      @Nullable ResumeRecord record,
      Predicate<FramePaths> needed,
      Consumer<Outcome> progress,
      Consumer<String> notes) {
    this.request = request;
    this.source = source;
    this.storage = storage;
    this.pool = pool;
    this.record = record;
    this.needed = needed;
    this.progress = progress;
    this.notes = notes;
    this.model = request.steps().options().modelChecksum();
  }

  /** After a stop, it returns the outcomes of only some of the frames. */
  List<Outcome> update(Clip clip, Options options) throws IOException {
    String settings =
        optionChecksums.computeIfAbsent(options, used -> Checksums.of(request.describe(used)));
    Map<String, String> inputs = record == null ? Map.of() : checksums(clip);
    Map<String, Outcome> outcomes = Collections.synchronizedMap(new HashMap<>());
    Consumer<Outcome> done =
        progress.andThen(
            outcome -> outcomes.put(Objects.requireNonNull(outcome.paths()).name(), outcome));
    List<FramePaths> stale = new ArrayList<>();
    for (FramePaths frame : clip.own()) {
      Optional<ResumeRecord.Entry> earlier =
          record == null ? Optional.empty() : record.find(frame.name());
      Optional<ResumeRecord.Entry> finished =
          earlier
              .filter(
                  entry ->
                      !needed.test(frame)
                          && entry.options().equals(settings)
                          && entry.inputs().equals(inputs.get(frame.name())))
              .filter(entry -> Checksums.ofFiles(frame.outputs()).equals(entry.output()));
      earlier.ifPresent(entry -> compareModels(entry.model(), finished.isPresent()));
      finished.ifPresentOrElse(
          entry -> done.accept(new Outcome(Outcome.Status.UNCHANGED, frame, null, entry.details())),
          () -> stale.add(frame));
    }
    try {
      restore(clip, stale, options, result -> done.accept(store(result, settings, inputs)));
    } catch (CancellationException stopped) {
      // What is finished still counts.
    }
    return clip.own().stream()
        .flatMap(frame -> Stream.ofNullable(outcomes.get(frame.name())))
        .toList();
  }

  /**
   * An upgrade does not throw finished work away, but the user must know that results are mixed.
   */
  private void compareModels(@Nullable String recorded, boolean kept) {
    if (model.equals(recorded)) {
      return;
    } else if (kept) {
      notes.accept(
          (recorded == null
                      ? "The model may have changed, as an earlier release finished frames in %s. They are kept"
                      : "The built-in model has changed since frames in %s were finished. They are kept")
                  .formatted(request.destination().output())
              + ": to restore them again, delete "
              + Names.join(request.destination().output(), Names.STATE_FOLDER)
              + ".");
    } else if (recorded != null) {
      notes.accept(
          "The model has changed since the last run, and frames are restored again with this one.");
    }
  }

  /**
   * They are summed before they are decoded, so a file that changes in between is restored next
   * time. This also fetches them from the disk while no worker is waiting. In a video, a result
   * depends on the frames before it too.
   */
  private Map<String, String> checksums(Clip clip) throws IOException {
    Map<String, String> checksums = new HashMap<>();
    String before = "";
    for (FramePaths frame : clip.frames()) {
      String all = source.checksum(frame) + before;
      checksums.put(frame.name(), all);
      before = " " + Checksums.of(all);
    }
    return checksums;
  }

  private void restore(
      Clip clip, List<FramePaths> stale, Options options, WorkerPool.Sink<EncodedFrame> sink)
      throws IOException {
    if (stale.isEmpty()) {
      return;
    }
    FramePaths last = stale.get(stale.size() - 1);
    if (request.flags().isTemporal()) {
      List<FramePaths> fed = clip.frames().subList(0, clip.frames().indexOf(last) + 1);
      pool.withWorker(
          worker -> {
            worker.restoreInTurn(fed, options, stale::contains, sink);
            return true;
          });
    } else {
      sink.accept(pool.withWorker(worker -> worker.restore(last, options)));
    }
  }

  private Outcome store(EncodedFrame result, String settings, Map<String, String> inputs)
      throws IOException {
    Outcome outcome = result.store(storage);
    if (record != null && outcome.status() == Outcome.Status.RESTORED) {
      String name = Objects.requireNonNull(outcome.paths()).name();
      record.add(
          new ResumeRecord.Entry(
              name,
              settings,
              model,
              Objects.requireNonNull(inputs.get(name)),
              Checksums.ofAll(result.contents()),
              outcome.details()));
    }
    return outcome;
  }
}
