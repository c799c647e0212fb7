package io.github.depthmend.spark;

import io.github.depthmend.batch.Tally;
import io.github.depthmend.frame.BadInputException;
import io.github.depthmend.io.DepthFileException;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.ParameterException;

/** The job for {@code spark-submit}: {@code depthmend batch} on any Hadoop file system. */
public final class SparkJob {
  private SparkJob() {}

  /**
   * Runs the job. It exits with status 2 if an argument or a frame is bad, and with 1 if anything
   * else fails.
   *
   * @param args the options of {@code depthmend batch}
   */
  public static void main(String[] args) {
    int status;
    try {
      status = run(args);
    } catch (ParameterException | BadInputException | IOException e) {
      tell(String.valueOf(e.getMessage()));
      boolean badInput =
          e instanceof DepthFileException file ? file.isBadInput() : !(e instanceof IOException);
      status = badInput ? ExitCode.USAGE : ExitCode.SOFTWARE;
    }
    // A cluster manager takes any call of exit for a failure.
    if (status != ExitCode.OK) {
      System.exit(status);
    }
  }

  private static int run(String[] args) throws IOException {
    JobFlags flags = JobFlags.parse(args);
    if (flags.help) {
      new JobFlags().parser().usage(System.out);
      return ExitCode.OK;
    }
    flags.check();
    SparkConf settings = new SparkConf().setIfMissing("spark.app.name", "depthmend");
    try (JavaSparkContext spark = new JavaSparkContext(settings)) {
      long start = System.nanoTime();
      Tally tally = new JobDriver(List.of(args), spark, SparkJob::tell).run();
      tell(String.format(Locale.ROOT, "%s in %.1f s.", tally, (System.nanoTime() - start) / 1e9));
      return tally.isClean() ? ExitCode.OK : ExitCode.USAGE;
    }
  }

  private static void tell(String message) {
    System.err.println("depthmend: " + message.replaceAll("\\p{Cc}", "?"));
  }
}
