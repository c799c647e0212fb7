package io.github.depthmend.batch.internal.cluster;

import io.github.depthmend.batch.internal.cluster.ClusterTasks.Digest;
import io.github.depthmend.batch.internal.flags.BatchFlags;
import io.github.depthmend.batch.internal.flags.BatchRequest;
import io.github.depthmend.batch.internal.plan.Destination;
import io.github.depthmend.batch.internal.plan.FramePaths;
import io.github.depthmend.batch.internal.plan.Plan;
import io.github.depthmend.batch.internal.record.Outcome;
import io.github.depthmend.batch.internal.record.Repeats;
import io.github.depthmend.batch.internal.record.Tally;
import io.github.depthmend.batch.internal.sources.Take;
import io.github.depthmend.batch.internal.storage.Names;
import io.github.depthmend.batch.internal.storage.Storage;
import io.github.depthmend.batch.internal.workers.Clip;
import io.github.depthmend.batch.internal.workers.NoiseLevel;
import io.github.depthmend.batch.internal.workers.SteadyNoise;
import io.github.depthmend.frame.internal.flags.SideFiles;
import io.github.depthmend.frame.internal.text.BadInputException;
import io.github.depthmend.frame.internal.text.Parsers;
import io.github.depthmend.io.DepthFileException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * Pairs the files, hands the frames or recordings to a cluster, and adds up what became of them.
 */
public final class ClusterRun {
  private static final String REPORT_FOLDER = "depthmend-report";
  private static final int TASKS_PER_SLOT = 3;

  /** Bounds what a retry repeats. */
  private static final int MOST_FRAMES_PER_TASK = 500;

  /** The arguments travel as text, and are parsed again by each task. */
  @Command(
      name = "spark-submit depthmend-spark.jar",
      description = "Restore folders, a list of frames or recordings on any Hadoop file system.",
      abbreviateSynopsis = true,
      sortOptions = false,
      usageHelpWidth = 100)
  static final class Flags {
    @Option(names = "--help", usageHelp = true, description = "Show this help.")
    boolean help;

    @Option(
        names = "--partitions",
        paramLabel = "N",
        description =
            "Tasks to divide the frames among (default: 3 a core, of at most 500 frames).")
    @Nullable Integer partitions;

    @Mixin final BatchFlags batch = new BatchFlags();

    static Flags parse(List<String> args) {
      Flags flags = new Flags();
      Parsers.of(flags).parseArgs(args.toArray(String[]::new));
      return flags;
    }
  }

  private final List<String> args;
  private final Flags flags;

  /** Refuses what is out of range, before a cluster is asked for anything. */
  public ClusterRun(String... args) throws DepthFileException {
    this.args = List.of(args);
    this.flags = Flags.parse(this.args);
    if (!flags.help) {
      flags.batch.check();
      if (flags.batch.wantsPictures()) {
        throw new BadInputException(
            "The Spark job draws no pictures: drop --view and --preview, or use batch.");
      }
    }
    if (flags.partitions != null && flags.partitions < 1) {
      throw new BadInputException(
          "--partitions is " + flags.partitions + ", but must be 1 or more.");
    }
  }

  /** The help, if that is what the arguments ask for. */
  public Optional<String> help() {
    return flags.help ? Optional.of(Parsers.of(new Flags()).getUsageMessage()) : Optional.empty();
  }

  public Tally run(Cluster cluster, Consumer<String> messages) throws IOException {
    Storage storage = cluster.storage();
    SideFiles side = flags.batch.readSideFiles(storage);
    BatchRequest request = new BatchRequest(flags.batch, side, storage);
    if (request.destination().isBag()) {
      throw new BadInputException(
          "The Spark job cannot write one bag from many machines: give --output a folder, or use batch.");
    }
    request.warnings().forEach(messages);
    List<Take> takes = request.findRecordings();
    Plan plan =
        takes.isEmpty() ? request.planFiles(null) : Plan.withoutFrames(List.of(), request.files());
    plan.notes().forEach(messages);
    // A bad output ends the job here, since the helper below would pass over it.
    storage.qualified(request.destination().output());
    Destination destination =
        request.destination().withLocations(location -> qualified(storage, location));
    ClusterTasks tasks =
        new ClusterTasks(args, side, destination, emptyReportFolder(storage, destination));
    // Written first, which also shows an unwritable folder before any work is done.
    destination.mark(storage);
    List<Digest> digests = new ArrayList<>();
    digests.add(
        tasks.report(
            0, plan.rejections().stream().map(Outcome::of).toList(), List.of(), storage, "driver"));
    digests.addAll(
        cluster.run(
            takes.isEmpty()
                ? forFiles(request, plan, tasks, cluster, messages)
                : forRecordings(takes, tasks, storage)));

    Tally total = new Tally();
    Set<String> folders = new TreeSet<>(List.of(tasks.reportFolder()));
    Repeats repeats = new Repeats();
    for (Digest digest : digests) {
      total.add(digest.tally());
      digest.remarks().stream().filter(repeats::isNew).forEach(messages);
      folders.addAll(digest.folders());
    }
    for (String folder : folders) {
      delete(
          storage,
          folder,
          name -> name.startsWith(Storage.PARTIAL_PREFIX) && name.endsWith(Storage.PARTIAL_SUFFIX));
    }
    return total;
  }

  private List<Cluster.Task<Digest>> forFiles(
      BatchRequest request,
      Plan plan,
      ClusterTasks tasks,
      Cluster cluster,
      Consumer<String> messages)
      throws IOException {
    List<FramePaths> frames =
        plan.frames().stream()
            .map(frame -> frame.withLocations(location -> qualified(cluster.storage(), location)))
            .toList();
    int wanted =
        flags.partitions != null
            ? flags.partitions
            : Math.max(TASKS_PER_SLOT * cluster.slots(), frames.size() / MOST_FRAMES_PER_TASK + 1);
    SteadyNoise noise =
        SteadyNoise.measure(
            flags.batch.steadyNoise(),
            frames,
            samples -> {
              Map<String, NoiseLevel> levels = new HashMap<>();
              cluster
                  .run(divide(samples, wanted).stream().map(tasks::estimating).toList())
                  .forEach(levels::putAll);
              return levels;
            },
            messages);
    List<List<Clip>> parts = divide(request.clips(frames), wanted);
    return IntStream.range(0, parts.size())
        .mapToObj(index -> tasks.restoring(index + 1, parts.get(index), noise))
        .toList();
  }

  private static List<Cluster.Task<Digest>> forRecordings(
      List<Take> takes, ClusterTasks tasks, Storage storage) {
    return IntStream.range(0, takes.size())
        .mapToObj(
            index ->
                tasks.restoring(
                    index + 1,
                    new Take(
                        qualified(storage, takes.get(index).location()),
                        takes.get(index).prefix())))
        .toList();
  }

  private static <T> List<List<T>> divide(List<T> all, int most) {
    int parts = Math.min(most, all.size());
    return IntStream.range(0, parts)
        .mapToObj(
            part ->
                List.copyOf(
                    all.subList(
                        (int) ((long) part * all.size() / parts),
                        (int) ((part + 1L) * all.size() / parts))))
        .toList();
  }

  private static String emptyReportFolder(Storage storage, Destination destination)
      throws IOException {
    String folder = Names.join(destination.output(), REPORT_FOLDER);
    if (!Names.isInside(storage.canonical(folder), storage.canonical(destination.output()))) {
      throw new BadInputException(folder + " leads out of the output folder: remove the link.");
    }
    delete(storage, folder, name -> name.matches("part-[0-9]+\\.jsonl"));
    return folder;
  }

  private static void delete(Storage storage, String folder, Predicate<String> named)
      throws IOException {
    for (String name : storage.list(folder).orElse(List.of())) {
      if (named.test(name)) {
        storage.delete(Names.join(folder, name));
      }
    }
  }

  private static String qualified(Storage storage, String location) {
    try {
      return storage.qualified(location);
    } catch (BadInputException | IOException invalid) {
      // It fails again when it is opened, and then costs only its own frame.
      return location;
    }
  }
}
