package io.github.depthmend.spark;

import io.github.depthmend.batch.BatchFlags;
import io.github.depthmend.frame.BadInputException;
import io.github.depthmend.frame.Parsers;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The job's arguments, which travel to the executors as text and are parsed again there. */
@Command(
    name = "spark-submit depthmend-spark.jar",
    description = "Restore folders or a list of frames on any Hadoop file system.",
    abbreviateSynopsis = true,
    sortOptions = false,
    usageHelpWidth = 100)
final class JobFlags {
  @Option(names = "--help", usageHelp = true, description = "Show this help.")
  boolean help;

  @Option(
      names = "--partitions",
      paramLabel = "N",
      description = "Tasks to divide the frames among (default: 3 a core, of at most 500 frames).")
  @Nullable Integer partitions;

  @Mixin final BatchFlags batch = new BatchFlags();

  static JobFlags parse(String... args) {
    JobFlags flags = new JobFlags();
    flags.parser().parseArgs(args);
    return flags;
  }

  /** Refuses what is out of range before a cluster is asked for anything. */
  void check() {
    batch.steps(null);
    if (partitions != null && partitions < 1) {
      throw new BadInputException("--partitions is " + partitions + ", but must be 1 or more.");
    }
  }

  CommandLine parser() {
    return Parsers.of(this);
  }
}
