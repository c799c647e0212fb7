package io.github.depthmend.spark;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonObject;
import io.github.depthmend.batch.FrameWorker;
import io.github.depthmend.batch.NoiseLevel;
import io.github.depthmend.batch.Outcome;
import io.github.depthmend.batch.SteadyNoise;
import io.github.depthmend.batch.Tally;
import io.github.depthmend.batch.plan.FramePaths;
import io.github.depthmend.batch.plan.Names;
import io.github.depthmend.batch.plan.Storage;
import io.github.depthmend.frame.FrameSteps;
import io.github.depthmend.frame.Json;
import io.github.depthmend.frame.ModelFile;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import org.apache.spark.SparkEnv;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.util.SerializableConfiguration;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * What the job does with a partition. Doing it again writes the same files under the same names.
 */
record JobTasks(
    List<String> args,
    @Nullable ModelFile model,
    Broadcast<SerializableConfiguration> configuration,
    String reportFolder)
    implements Serializable {

  /** The driver prints no more than these of a task's remarks; the report has all. */
  private static final int MOST_REMARKS = 20;

  record Digest(Tally tally, List<String> remarks) implements Serializable {}

  Iterator<Tuple2<String, NoiseLevel>> estimate(Iterator<FramePaths> frames) throws IOException {
    FrameWorker worker = TaskWorkers.open(steps());
    Storage storage = storage();
    List<Tuple2<String, NoiseLevel>> levels = new ArrayList<>();
    while (frames.hasNext()) {
      FramePaths frame = frames.next();
      worker
          .estimateNoise(frame, storage::open)
          .ifPresent(level -> levels.add(new Tuple2<>(frame.name(), level)));
    }
    return levels.iterator();
  }

  Digest restore(int part, Iterator<FramePaths> frames, SteadyNoise noise) throws IOException {
    FrameSteps steps = steps();
    FrameWorker worker = TaskWorkers.open(steps);
    Storage storage = storage();
    List<Outcome> outcomes = new ArrayList<>();
    while (frames.hasNext()) {
      FramePaths frame = frames.next();
      outcomes.add(
          worker
              .restore(frame, storage::open, noise.optionsFor(frame, steps.options()))
              .store(storage));
    }
    return report(part, outcomes);
  }

  Digest report(int part, List<Outcome> outcomes) throws IOException {
    Tally tally = new Tally();
    StringBuilder lines = new StringBuilder();
    for (Outcome outcome : outcomes) {
      tally.add(outcome.status());
      JsonObject json = outcome.toJson();
      json.addProperty("executor", SparkEnv.get().executorId());
      lines.append(Json.line(json));
    }
    String name = String.format(Locale.ROOT, "part-%05d.jsonl", part);
    storage().write(Names.join(reportFolder, name), lines.toString().getBytes(UTF_8));
    return new Digest(
        tally, outcomes.stream().flatMap(o -> o.remarks().stream()).limit(MOST_REMARKS).toList());
  }

  static boolean isReportPart(String name) {
    return name.matches("part-[0-9]+\\.jsonl");
  }

  private FrameSteps steps() {
    return JobFlags.parse(args.toArray(String[]::new)).batch.steps(model);
  }

  private Storage storage() {
    return new HadoopStorage(configuration.value().value());
  }
}
