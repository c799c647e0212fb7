package io.github.depthmend.cli;

import io.github.depthmend.InstructionSet;
import io.github.depthmend.Limits;
import io.github.depthmend.NativeSupport;
import io.github.depthmend.frame.Text;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine.Command;

@Command(name = "info", description = "Show which back end and instruction set are in use.")
final class InfoCommand extends BaseCommand {
  @Override
  public Integer call() {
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
        .row("Threads", failure.isPresent() ? "1" : Integer.toString(runtime.availableProcessors()))
        .row("System", System.getProperty("os.name") + " " + System.getProperty("os.arch"))
        .row("Java", Runtime.version() + ", heap limit " + (runtime.maxMemory() >> 20) + " MiB")
        .row(
            "Limits",
            "%s pixels a side, %s in all, ratio %s"
                .formatted(Limits.maxSide(), Limits.maxPixels(), Limits.maxRatio()))
        .print(out());
    return 0;
  }
}
