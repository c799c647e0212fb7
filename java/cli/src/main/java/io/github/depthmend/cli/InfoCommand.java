package io.github.depthmend.cli;

import io.github.depthmend.InstructionSet;
import io.github.depthmend.Limits;
import io.github.depthmend.NativeSupport;
import io.github.depthmend.batch.internal.frame.Text;
import io.github.depthmend.recordings.Recording;
import io.github.depthmend.recordings.RecordingFiles;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "info",
    description = "Show which back end and instruction set are in use, or what a recording holds.")
final class InfoCommand extends BaseCommand {
  @Option(
      names = "--recording",
      paramLabel = "PATH",
      description = "List the streams and the calibration of a recording, or of a folder of them.")
  private @Nullable Path recording;

  @Override
  public Integer call() throws IOException {
    if (recording == null) {
      describeMachine();
      return 0;
    }
    List<String> names = Recording.find(RecordingFiles.local(), recording.toString());
    String gap = "";
    for (String name : names.isEmpty() ? List.of("") : names) {
      String location = recording.resolve(name).toString();
      try (ProgressBar bar = progressBar("Reading");
          Recording opened =
              Recording.open(RecordingFiles.local(), location, share -> bar.show(share, ""))) {
        bar.wipe();
        out().print(gap);
        RecordingInfo.print(location, opened, out(), this::tell);
      }
      gap = System.lineSeparator();
    }
    return 0;
  }

  private void describeMachine() {
    Table table = new Table().row("Version", Main.version());
    Optional<String> failure = NativeSupport.loadFailure();
    if (failure.isPresent()) {
      table.row("Back end", "java, which is much slower, because the native library did not load");
      table.row("Cause", failure.get());
    } else {
      List<InstructionSet> sets = NativeSupport.instructionSets();
      table.row("Back end", "native");
      table.row("Instruction set", Text.of(sets.get(sets.size() - 1)));
      table.row("Available sets", Text.list(sets));
    }
    Runtime runtime = Runtime.getRuntime();
    table
        .row(
            "Threads", failure.isPresent() ? "1" : Integer.toString(NativeSupport.defaultThreads()))
        .row("System", System.getProperty("os.name") + " " + System.getProperty("os.arch"))
        .row("Java", Runtime.version() + ", heap limit " + (runtime.maxMemory() >> 20) + " MiB")
        .row(
            "Limits",
            "%s pixels a side, %s in all, ratio %s"
                .formatted(Limits.maxSide(), Limits.maxPixels(), Limits.maxRatio()))
        .print(out());
  }
}
