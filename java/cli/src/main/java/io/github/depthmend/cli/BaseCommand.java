package io.github.depthmend.cli;

import io.github.depthmend.io.DepthFileException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** A subcommand, which returns its exit status. */
abstract class BaseCommand implements Callable<Integer> {
  /** Stands in a required flag's field until the parser fills it. */
  static final Path UNSET = Path.of("");

  @Spec private @Nullable CommandSpec spec;

  /** For results. */
  final PrintWriter out() {
    return parser().getOut();
  }

  /** For progress and messages. */
  final PrintWriter err() {
    return parser().getErr();
  }

  /** Passes on a note or warning. */
  final void tell(String message) {
    Main.tell(err(), message);
  }

  final void write(Outputs outputs) throws DepthFileException {
    outputs.write();
    outputs.notes().forEach(this::tell);
  }

  final ProgressBar progressBar(String label) {
    return new ProgressBar(err(), Terminal.showsStandardError(), label);
  }

  private CommandLine parser() {
    return Objects.requireNonNull(spec).commandLine();
  }
}
