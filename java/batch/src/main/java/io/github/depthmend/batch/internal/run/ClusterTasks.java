package io.github.depthmend.batch.internal.run;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonObject;
import io.github.depthmend.Options;
import io.github.depthmend.batch.internal.frame.Json;
import io.github.depthmend.batch.internal.frame.SideFiles;
import io.github.depthmend.batch.internal.run.Cluster.Node;
import io.github.depthmend.batch.internal.run.Cluster.Task;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;

/** What a cluster's nodes do. Doing it again writes the same files under the same names. */
@SuppressWarnings("NonApiType") // What a task returns must be serialisable.
record ClusterTasks(List<String> args, SideFiles side, Destination destination, String reportFolder)
    implements Serializable {
  /** The driver prints no more than these of a task's remarks; the report has all. */
  private static final int MOST_REMARKS = 20;

  /** {@code folders} are those that results were written to. */
  record Digest(Tally tally, List<String> remarks, List<String> folders) implements Serializable {}

  Task<HashMap<String, NoiseLevel>> estimating(List<FramePaths> frames) {
    return node -> estimateOn(node, frames);
  }

  Task<Digest> restoring(int part, List<Run> runs, SteadyNoise noise) {
    return node -> restoreOn(node, part, runs, noise);
  }

  Task<Digest> restoring(int part, RecordingFlags.Take take) {
    return node -> restoreOn(node, part, take);
  }

  private HashMap<String, NoiseLevel> estimateOn(Node node, List<FramePaths> frames)
      throws IOException {
    Job job = job(node);
    try (FrameWorker worker = worker(job, job.files(), node)) {
      return estimate(frames, worker);
    }
  }

  private Digest restoreOn(Node node, int part, List<Run> runs, SteadyNoise noise)
      throws IOException {
    Job job = job(node);
    try (FrameWorker worker = worker(job, job.files(), node)) {
      return report(
          part, restore(job, runs, noise, worker, node), List.of(), node.storage(), node.name());
    }
  }

  private Digest restoreOn(Node node, int part, RecordingFlags.Take take) throws IOException {
    Job job = job(node);
    try (Work work = job.planOneOfSeveral(take, destination, null, share -> {});
        FrameWorker worker = worker(job, work.source(), node)) {
      Plan plan = work.plan();
      work.describe(node.storage());
      List<String> notes = new ArrayList<>(plan.notes());
      SteadyNoise noise =
          SteadyNoise.measure(
              job.flags.steadyNoise,
              plan.frames(),
              samples -> estimate(samples, worker),
              notes::add);
      List<Outcome> outcomes =
          new ArrayList<>(plan.rejections().stream().map(Outcome::of).toList());
      outcomes.addAll(restore(job, job.runs(plan.frames()), noise, worker, node));
      return report(part, outcomes, notes, node.storage(), node.name());
    }
  }

  private static HashMap<String, NoiseLevel> estimate(List<FramePaths> frames, FrameWorker worker)
      throws IOException {
    HashMap<String, NoiseLevel> levels = new HashMap<>();
    for (FramePaths frame : frames) {
      worker.estimateNoise(frame).ifPresent(level -> levels.put(frame.name(), level));
    }
    return levels;
  }

  private static List<Outcome> restore(
      Job job, List<Run> runs, SteadyNoise noise, FrameWorker worker, Node node)
      throws IOException {
    List<Outcome> outcomes = new ArrayList<>();
    Pipeline.Sink<Result> sink = result -> outcomes.add(result.store(node.storage()));
    for (Run run : runs) {
      Options options = noise.optionsFor(run.frames().get(0), job.steps.options());
      if (job.flags.temporal) {
        worker.restoreInTurn(run.frames(), options, run.own()::contains, sink);
      } else {
        sink.accept(worker.restore(run.frames().get(0), options));
      }
    }
    return outcomes;
  }

  Digest report(
      int part, List<Outcome> outcomes, List<String> notes, Storage storage, String executor)
      throws IOException {
    Tally tally = new Tally();
    StringBuilder lines = new StringBuilder();
    Repeats repeats = new Repeats();
    List<String> remarks = new ArrayList<>(notes);
    Set<String> folders = new TreeSet<>();
    for (Outcome outcome : outcomes) {
      tally.add(outcome.status());
      remarks.addAll(repeats.toTell(outcome));
      JsonObject json = outcome.toJson();
      json.addProperty("executor", executor);
      lines.append(Json.line(json));
      if (outcome.status() == Outcome.Status.RESTORED) {
        Objects.requireNonNull(outcome.paths())
            .outputs()
            .forEach(file -> folders.add(Names.folder(file)));
      }
    }
    remarks.addAll(repeats.summary(true));
    storage.write(
        Names.join(reportFolder, String.format(Locale.ROOT, "part-%05d.jsonl", part)),
        lines.toString().getBytes(UTF_8));
    return new Digest(tally, remarks.stream().limit(MOST_REMARKS).toList(), List.copyOf(folders));
  }

  private Job job(Node node) throws IOException {
    return new Job(ClusterRun.Flags.parse(args).batch, side, node.storage());
  }

  private static FrameWorker worker(Job job, FrameSource source, Node node) {
    return new FrameWorker(
        job.encoding(source, null, Encoding.Witness.NONE),
        job.steps.options().threads().orElse(node.cores()),
        node.cancelled());
  }
}
