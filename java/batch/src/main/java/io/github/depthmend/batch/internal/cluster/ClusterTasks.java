package io.github.depthmend.batch.internal.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonObject;
import io.github.depthmend.Options;
import io.github.depthmend.batch.internal.cluster.Cluster.Node;
import io.github.depthmend.batch.internal.cluster.Cluster.Task;
import io.github.depthmend.batch.internal.flags.BatchRequest;
import io.github.depthmend.batch.internal.plan.Destination;
import io.github.depthmend.batch.internal.plan.FramePaths;
import io.github.depthmend.batch.internal.plan.FrameSource;
import io.github.depthmend.batch.internal.plan.Plan;
import io.github.depthmend.batch.internal.record.Outcome;
import io.github.depthmend.batch.internal.record.Repeats;
import io.github.depthmend.batch.internal.record.Tally;
import io.github.depthmend.batch.internal.sources.Take;
import io.github.depthmend.batch.internal.storage.Names;
import io.github.depthmend.batch.internal.storage.Storage;
import io.github.depthmend.batch.internal.workers.Clip;
import io.github.depthmend.batch.internal.workers.EncodedFrame;
import io.github.depthmend.batch.internal.workers.FrameEncoder;
import io.github.depthmend.batch.internal.workers.FrameWorker;
import io.github.depthmend.batch.internal.workers.NoiseLevel;
import io.github.depthmend.batch.internal.workers.SteadyNoise;
import io.github.depthmend.batch.internal.workers.WorkerPool;
import io.github.depthmend.frame.internal.flags.SideFiles;
import io.github.depthmend.frame.internal.text.Json;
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

  Task<Digest> restoring(int part, List<Clip> clips, SteadyNoise noise) {
    return node -> restoreOn(node, part, clips, noise);
  }

  Task<Digest> restoring(int part, Take take) {
    return node -> restoreOn(node, part, take);
  }

  private HashMap<String, NoiseLevel> estimateOn(Node node, List<FramePaths> frames)
      throws IOException {
    BatchRequest request = request(node);
    try (FrameWorker worker = worker(request, request.files(), node)) {
      return estimate(frames, worker);
    }
  }

  private Digest restoreOn(Node node, int part, List<Clip> clips, SteadyNoise noise)
      throws IOException {
    BatchRequest request = request(node);
    try (FrameWorker worker = worker(request, request.files(), node)) {
      return report(
          part,
          restore(request, clips, noise, worker, node),
          List.of(),
          node.storage(),
          node.name());
    }
  }

  private Digest restoreOn(Node node, int part, Take take) throws IOException {
    BatchRequest request = request(node);
    try (Plan plan = request.planOneOfSeveral(take, destination, null, share -> {});
        FrameWorker worker = worker(request, plan.source(), node)) {
      plan.writeDescriptions(node.storage());
      List<String> notes = new ArrayList<>(plan.notes());
      SteadyNoise noise =
          SteadyNoise.measure(
              request.flags().steadyNoise(),
              plan.frames(),
              samples -> estimate(samples, worker),
              notes::add);
      List<Outcome> outcomes =
          new ArrayList<>(plan.rejections().stream().map(Outcome::of).toList());
      outcomes.addAll(restore(request, request.clips(plan.frames()), noise, worker, node));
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
      BatchRequest request, List<Clip> clips, SteadyNoise noise, FrameWorker worker, Node node)
      throws IOException {
    List<Outcome> outcomes = new ArrayList<>();
    WorkerPool.Sink<EncodedFrame> sink = result -> outcomes.add(result.store(node.storage()));
    for (Clip clip : clips) {
      Options options = noise.optionsFor(clip.frames().get(0), request.steps().options());
      if (request.flags().isTemporal()) {
        worker.restoreInTurn(clip.frames(), options, clip.own()::contains, sink);
      } else {
        sink.accept(worker.restore(clip.frames().get(0), options));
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

  private BatchRequest request(Node node) throws IOException {
    return new BatchRequest(ClusterRun.Flags.parse(args).batch, side, node.storage());
  }

  private static FrameWorker worker(BatchRequest request, FrameSource source, Node node) {
    return new FrameWorker(
        request.encoder(source, null, FrameEncoder.Witness.NONE),
        request.steps().options().threads().orElse(node.cores()),
        node.cancelled());
  }
}
