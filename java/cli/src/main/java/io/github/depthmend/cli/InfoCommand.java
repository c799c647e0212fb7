package io.github.depthmend.cli;

import io.github.depthmend.InstructionSet;
import io.github.depthmend.Limits;
import io.github.depthmend.NativeSupport;
import io.github.depthmend.batch.internal.flags.RecordingQuery;
import io.github.depthmend.frame.internal.text.Text;
import io.github.depthmend.io.DepthFileException;
import io.github.depthmend.recordings.Recording;
import io.github.depthmend.recordings.RecordingFiles;
import io.github.depthmend.recordings.Selection;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Stack;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.IParameterPreprocessor;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;

@Command(
    name = "info",
    description = "Show which back end and instruction set are in use, or what a recording holds.",
    footer = "It takes the other flags of batch too, of which the calibration and the scale count.",
    preprocessor = InfoCommand.WithBatchFlags.class)
final class InfoCommand extends BaseCommand {
  @Mixin private final RecordingQuery query = new RecordingQuery();

  static final class WithBatchFlags implements IParameterPreprocessor {
    @Override
    public boolean preprocess(
        Stack<String> arguments, CommandSpec command, ArgSpec unused, Map<String, Object> state) {
      ((InfoCommand) command.userObject()).query.addRestTo(command);
      return false;
    }
  }

  @Override
  public Integer call() throws IOException {
    Selection selection = query.selection();
    List<String> locations = query.locations();
    if (locations.isEmpty()) {
      describeMachine();
    }
    int status = ExitCode.OK;
    String gap = "";
    for (String location : locations) {
      try (ProgressBar bar = progressBar("Reading");
          Recording opened =
              Recording.open(RecordingFiles.local(), location, share -> bar.show(share, ""))) {
        bar.wipe();
        out().print(gap);
        RecordingInfo.print(location, opened, selection, out(), this::tell);
        gap = System.lineSeparator();
      } catch (DepthFileException e) {
        if (locations.size() == 1 || !e.isBadInput()) {
          throw e;
        }
        tell(String.valueOf(e.getMessage()));
        status = ExitCode.USAGE;
      }
    }
    return status;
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
