package io.github.depthmend.cli;

import io.github.depthmend.batch.internal.flags.BatchFlags;
import io.github.depthmend.batch.internal.record.Tally;
import io.github.depthmend.batch.internal.run.BatchRun;
import io.github.depthmend.cli.view.ViewPage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "batch",
    customSynopsis = {
      "depthmend batch --depth DIR [--guide DIR] --output DIR [OPTIONS]",
      "   or: depthmend batch --list CSV --output DIR [OPTIONS]",
      "   or: depthmend batch --recording PATH --output DIR|FILE.mcap [OPTIONS]"
    },
    description =
        "Restore recordings, folders or a list of frames; a second run skips what is finished.")
final class BatchCommand extends BaseCommand {
  private static final int SECONDS_TO_STOP = 5;

  @Mixin private final BatchFlags flags = new BatchFlags();

  @Option(
      names = "--report",
      paramLabel = "FILE",
      description = "The JSON Lines report (default: depthmend-report.jsonl in the output folder).")
  private @Nullable Path report;

  @Override
  public Integer call() throws IOException {
    Outputs outputs = new Outputs();
    Path view = flags.view().orElse(null);
    outputs.plan("--view", view, ViewPage.EXTENSIONS);
    if (view != null && report != null) {
      outputs.plan("--report", report, List.of());
    }
    BatchPictures pictures = new BatchPictures(flags.intrinsics());
    CountDownLatch ended = new CountDownLatch(1);
    try (Display display = new Display()) {
      BatchRun run = new BatchRun(flags, display, pictures);
      Runtime.getRuntime().addShutdownHook(new Thread(() -> stopTidily(run, ended)));
      int status = complete(run, display);
      if (view != null && !run.isStopped() && pictures.page().isPresent()) {
        outputs.put(view, pictures.page().get().toHtml());
        write(outputs);
      }
      return status;
    } finally {
      ended.countDown();
    }
  }

  private int complete(BatchRun run, Display display) throws IOException {
    Tally tally = run.run(report);
    if (run.isStopped()) {
      display.tell(
          run.isResumable()
              ? "Stopped with " + tally + ": run the same command to continue."
              : "Stopped before the bag was whole: run the same command to start again.");
      return ExitCode.SOFTWARE;
    }
    display.tell(String.format(Locale.ROOT, "%s in %.1f s.", tally, display.seconds()));
    return tally.isClean() ? ExitCode.OK : ExitCode.USAGE;
  }

  /** On Ctrl-C, lets the files that are being written get their names. */
  private static void stopTidily(BatchRun run, CountDownLatch ended) {
    run.stop();
    try {
      ended.await(SECONDS_TO_STOP, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** Reading and checking have bars of their own, as they would distort the rate and time left. */
  private final class Display implements BatchRun.Listener, AutoCloseable {
    private final long start = System.nanoTime();
    private String stage = "Checking";
    private ProgressBar bar = progressBar(stage);
    private long workStart = start;

    @Override
    public void tell(String message) {
      bar.wipe();
      BatchCommand.this.tell(message);
    }

    @Override
    public void reading(double share) {
      barOf("Reading").show(share, "");
      workStart = System.nanoTime();
    }

    private ProgressBar barOf(String wanted) {
      if (!stage.equals(wanted)) {
        stage = wanted;
        bar.close();
        bar = progressBar(wanted);
      }
      return bar;
    }

    @Override
    public void progress(int unchanged, int tried, int total) {
      if (tried == 0) {
        workStart = System.nanoTime();
        barOf("Checking").show((double) unchanged / total, unchanged + "/" + total);
        return;
      }
      int due = total - unchanged;
      double rate = tried / secondsSince(workStart);
      barOf("Restoring")
          .show(
              (double) tried / due,
              String.format(Locale.ROOT, "%d/%d, %.1f frames/s", tried, due, rate));
    }

    double seconds() {
      return secondsSince(start);
    }

    private static double secondsSince(long nanoTime) {
      return (System.nanoTime() - nanoTime) / 1e9;
    }

    @Override
    public void close() {
      bar.close();
    }
  }
}
