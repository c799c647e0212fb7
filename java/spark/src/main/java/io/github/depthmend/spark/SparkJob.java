package io.github.depthmend.spark;

import io.github.depthmend.batch.internal.cluster.ClusterRun;
import io.github.depthmend.batch.internal.record.Tally;
import io.github.depthmend.frame.internal.text.Messages;
import java.util.Locale;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkException;
import org.apache.spark.api.java.JavaSparkContext;
import picocli.CommandLine.ExitCode;

/** The job for {@code spark-submit}: {@code depthmend batch} on any Hadoop file system. */
public final class SparkJob {
  private SparkJob() {}

  /**
   * Runs the job. It exits with status 2 if an argument or a frame is bad, and with 1 if anything
   * else fails. In YARN's cluster mode, where any failure makes the whole job run again, bad frames
   * are only reported, and other failures are thrown.
   *
   * @param args the options of {@code depthmend batch}
   */
  public static void main(String[] args) {
    SparkConf settings = new SparkConf().setIfMissing("spark.app.name", "depthmend");
    int status = run(args, settings);
    // A cluster manager takes any call of exit for a failure.
    if (status != ExitCode.OK) {
      System.exit(status);
    }
  }

  static int run(String[] args, SparkConf settings) {
    boolean retried =
        settings.get("spark.master", "").equals("yarn")
            && settings.get("spark.submit.deployMode", "").equals("cluster");
    try {
      ClusterRun job = new ClusterRun(args);
      if (job.help().isPresent()) {
        System.out.print(job.help().get());
        return ExitCode.OK;
      }
      try (JavaSparkContext spark = new JavaSparkContext(settings)) {
        long start = System.nanoTime();
        Tally tally = job.run(new SparkCluster(spark), SparkJob::tell);
        tell(String.format(Locale.ROOT, "%s in %.1f s.", tally, (System.nanoTime() - start) / 1e9));
        return tally.isClean() || retried ? ExitCode.OK : ExitCode.USAGE;
      }
      // Scala throws checked exceptions without declaring them.
    } catch (Exception | OutOfMemoryError e) {
      if (System.getenv("DEPTHMEND_DEBUG") != null) {
        e.printStackTrace(System.err);
      }
      Messages.Failure failure = Messages.of(causeOf(e));
      tell(failure.message());
      if (retried) {
        throw new IllegalStateException(failure.message(), e);
      }
      return failure.status();
    }
  }

  /** Spark wraps what a task threw, and puts its stack trace into the message. */
  private static Throwable causeOf(Throwable failure) {
    return failure instanceof SparkException && failure.getCause() != null
        ? causeOf(failure.getCause())
        : failure;
  }

  private static void tell(String message) {
    System.err.println(Messages.line(message));
  }
}
