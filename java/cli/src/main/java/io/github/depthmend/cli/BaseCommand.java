package io.github.depthmend.cli;

import io.github.depthmend.DepthMap;
import io.github.depthmend.frame.internal.text.BadInputException;
import io.github.depthmend.io.DepthFileException;
import io.github.depthmend.io.ImageFile;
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

  private static final String BYTE_ORDER_ADVICE = "ask for little-endian PGM, or ";

  private static final String ENCODING_ADVICE =
      "; if it is depth packed into RGB, name its encoding";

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

  /**
   * Reads a map for a command that has no flag for the byte order or the encoding, and must advise
   * none.
   */
  static DepthMap readDepth(Path file) throws DepthFileException {
    try {
      return ImageFile.open(file).readDepth();
    } catch (DepthFileException e) {
      String message = String.valueOf(e.getMessage());
      String plain = message.replace(BYTE_ORDER_ADVICE, "").replace(ENCODING_ADVICE, "");
      if (!plain.equals(message)) {
        throw new BadInputException(plain, e);
      }
      throw e;
    }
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
