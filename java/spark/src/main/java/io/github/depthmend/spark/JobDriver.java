package io.github.depthmend.spark;

import io.github.depthmend.ResultPlane;
import io.github.depthmend.batch.Outcome;
import io.github.depthmend.batch.SteadyNoise;
import io.github.depthmend.batch.Tally;
import io.github.depthmend.batch.plan.FramePaths;
import io.github.depthmend.batch.plan.Names;
import io.github.depthmend.batch.plan.Plan;
import io.github.depthmend.frame.BadInputException;
import io.github.depthmend.frame.ModelFile;
import io.github.depthmend.spark.JobTasks.Digest;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.util.SerializableConfiguration;

/** Pairs the files, hands the frames to the executors, and adds up what became of them. */
final class JobDriver {
  private static final String REPORT_FOLDER = "depthmend-report";
  private static final int TASKS_PER_CORE = 3;

  /** Bounds what a retry repeats. */
  private static final int MOST_FRAMES_PER_TASK = 500;

  private final List<String> args;
  private final JobFlags flags;
  private final JavaSparkContext spark;
  private final HadoopStorage storage;
  private final Consumer<String> messages;

  JobDriver(List<String> args, JavaSparkContext spark, Consumer<String> messages) {
    this.args = args;
    this.flags = JobFlags.parse(args.toArray(String[]::new));
    this.spark = spark;
    this.storage = new HadoopStorage(spark.hadoopConfiguration());
    this.messages = messages;
  }

  Tally run() throws IOException {
    ModelFile model = flags.batch.readModel(storage::read);
    flags.batch.steps(model);
    Plan plan = flags.batch.frames().plan(storage, null);
    plan.notes().forEach(messages);
    List<FramePaths> frames = new ArrayList<>();
    for (FramePaths frame : plan.frames()) {
      frames.add(qualified(frame));
    }
    String reportFolder = emptyReportFolder();
    JobTasks tasks =
        new JobTasks(
            args,
            model,
            spark.broadcast(new SerializableConfiguration(spark.hadoopConfiguration())),
            reportFolder);
    // Written first, which also shows an unwritable folder before any work is done.
    List<Digest> digests = new ArrayList<>();
    digests.add(tasks.report(0, plan.rejections().stream().map(Outcome::of).toList()));

    SteadyNoise noise =
        SteadyNoise.measure(
            flags.batch.steadyNoise(),
            frames,
            samples -> divide(samples).mapPartitionsToPair(tasks::estimate).collectAsMap(),
            messages);
    digests.addAll(
        divide(frames)
            .mapPartitionsWithIndex(
                (index, part) -> List.of(tasks.restore(index + 1, part, noise)).iterator(), false)
            .collect());

    storage.deleteLeftovers(reportFolder);
    for (String folder :
        frames.stream().flatMap(f -> f.outputs().stream()).map(Names::folder).distinct().toList()) {
      storage.deleteLeftovers(folder);
    }
    Tally total = new Tally();
    for (Digest digest : digests) {
      total.add(digest.tally());
      digest.remarks().forEach(messages);
    }
    return total;
  }

  private String emptyReportFolder() throws IOException {
    String output = flags.batch.frames().output();
    String folder = qualified(Names.join(output, REPORT_FOLDER));
    if (!Names.isInside(storage.canonical(folder), storage.canonical(output))) {
      throw new BadInputException(folder + " leads out of the output folder: remove the link.");
    }
    storage.deleteFiles(folder, JobTasks::isReportPart);
    return folder;
  }

  private JavaRDD<FramePaths> divide(List<FramePaths> frames) {
    int usual =
        Math.max(
            TASKS_PER_CORE * spark.defaultParallelism(), frames.size() / MOST_FRAMES_PER_TASK + 1);
    int wanted = flags.partitions == null ? usual : flags.partitions;
    return spark.parallelize(frames, Math.max(1, Math.min(wanted, frames.size())));
  }

  private FramePaths qualified(FramePaths frame) throws IOException {
    String confidence = frame.confidence();
    SortedMap<ResultPlane, String> planes = new TreeMap<>();
    for (Map.Entry<ResultPlane, String> plane : frame.planes().entrySet()) {
      planes.put(plane.getKey(), qualified(plane.getValue()));
    }
    return new FramePaths(
        frame.name(),
        qualified(frame.depth()),
        qualified(frame.guide()),
        confidence == null ? null : qualified(confidence),
        qualified(frame.output()),
        planes);
  }

  private String qualified(String location) throws IOException {
    try {
      return storage.qualified(location).toString();
    } catch (BadInputException invalid) {
      // It fails again when it is opened, and then costs only its own frame.
      return location;
    }
  }
}
