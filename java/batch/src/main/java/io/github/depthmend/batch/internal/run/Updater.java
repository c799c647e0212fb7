package io.github.depthmend.batch.internal.run;

import io.github.depthmend.Options;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Brings the results of a plan's frames up to date, and keeps the record of that. */
final class Updater {
  private final Job job;
  private final FrameSource source;
  private final Storage storage;
  private final Pipeline pipeline;
  private final ResumeRecord record;
  private final Consumer<Outcome> progress;

  /** {@code progress} hears of each frame at once, on any thread. */
  Updater(
      Job job,
      FrameSource source,
      Storage storage,
      Pipeline pipeline,
      ResumeRecord record,
      Consumer<Outcome> progress) {
    this.job = job;
    this.source = source;
    this.storage = storage;
    this.pipeline = pipeline;
    this.record = record;
    this.progress = progress;
  }

  /** After a stop, it returns the outcomes of only some of the frames. */
  List<Outcome> update(Run run, Options options) throws IOException {
    String settings =
        Checksums.of(job.steps.describe(options) + (job.flags.temporal ? " temporal" : ""));
    Map<String, String> inputs = checksums(run);
    Map<String, Outcome> outcomes = Collections.synchronizedMap(new HashMap<>());
    Consumer<Outcome> done =
        progress.andThen(
            outcome -> outcomes.put(Objects.requireNonNull(outcome.paths()).name(), outcome));
    List<FramePaths> stale = new ArrayList<>();
    for (FramePaths frame : run.own()) {
      record
          .find(frame.name())
          .filter(
              entry ->
                  entry.options().equals(settings)
                      && entry.inputs().equals(inputs.get(frame.name())))
          .filter(entry -> Checksums.ofFiles(frame.outputs()).equals(entry.output()))
          .ifPresentOrElse(
              entry ->
                  done.accept(new Outcome(Outcome.Status.UNCHANGED, frame, null, entry.details())),
              () -> stale.add(frame));
    }
    try {
      restore(run, stale, options, result -> done.accept(store(result, settings, inputs)));
    } catch (CancellationException stopped) {
      // What is finished still counts.
    }
    return run.own().stream()
        .flatMap(frame -> Stream.ofNullable(outcomes.get(frame.name())))
        .toList();
  }

  /**
   * They are summed before they are decoded, so a file that changes in between is restored next
   * time. This also fetches them from the disk while no worker is waiting. In a video, a result
   * depends on the frames before it too.
   */
  private Map<String, String> checksums(Run run) throws IOException {
    Map<String, String> checksums = new HashMap<>();
    String before = "";
    for (FramePaths frame : run.frames()) {
      String all = source.checksum(frame) + before;
      checksums.put(frame.name(), all);
      before = " " + Checksums.of(all);
    }
    return checksums;
  }

  private void restore(Run run, List<FramePaths> stale, Options options, Pipeline.Sink<Result> sink)
      throws IOException {
    if (stale.isEmpty()) {
      return;
    }
    FramePaths last = stale.get(stale.size() - 1);
    if (job.flags.temporal) {
      List<FramePaths> fed = run.frames().subList(0, run.frames().indexOf(last) + 1);
      pipeline.withWorker(
          worker -> {
            worker.restoreInTurn(fed, options, stale::contains, sink);
            return true;
          });
    } else {
      sink.accept(pipeline.withWorker(worker -> worker.restore(last, options)));
    }
  }

  private Outcome store(Result result, String settings, Map<String, String> inputs)
      throws IOException {
    Outcome outcome = result.store(storage);
    if (outcome.status() == Outcome.Status.RESTORED) {
      String name = Objects.requireNonNull(outcome.paths()).name();
      record.add(
          new ResumeRecord.Entry(
              name,
              settings,
              Objects.requireNonNull(inputs.get(name)),
              Checksums.ofAll(result.contents()),
              outcome.details()));
    }
    return outcome;
  }
}
