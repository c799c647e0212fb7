package io.github.depthmend.frame.internal.text;

import io.github.depthmend.BackendUnavailableException;
import io.github.depthmend.InsufficientMemoryException;
import io.github.depthmend.io.DepthFileException;
import java.io.IOException;
import java.util.List;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/**
 * Turns failures and the library's advice, which knows of no command line, into lines for the user.
 */
public final class Messages {
  /** A line, and the exit status that goes with it. */
  public record Failure(String message, int status) {}

  private Messages() {}

  public static String withFlags(String message) {
    return message
        .replace("set an output scale such as", "add --output-scale")
        .replace("set an output scale", "add --output-scale")
        .replace("check the scales", "check --input-scale and --output-scale")
        .replace("name a missing marker such as", "add --missing")
        .replace("set the guide's orientation", "turn the guide with --orientation 6 or 8")
        .replace("ask for little-endian PGM", "add --little-endian-pgm")
        .replace("name its encoding as", "add --encoding")
        .replace("name its encoding", "add --encoding carla")
        .replace("check the encoding", "check --encoding")
        .replace("give its raw size and type", "add --raw with its size and type")
        .replace("check the raw size and type", "check --raw")
        .replace("give its steps in a metre as", "add --input-scale")
        .replace("mend the pose as", "add --fix-pose")
        .replace("name the cameras as", "add --cameras")
        .replace("name the rectified images as", "add --rectified")
        .replace("drawn into: give a guide", "drawn into: add --guide")
        .replace("ask for no guide", "add --no-guide")
        .replace("allow a time difference of", "add --max-time-difference")
        .replace("give a calibration, for which", "add --calibration, for which")
        .replace("name another depth stream", "add --depth-stream")
        .replace("name another guide stream", "add --guide-stream")
        .replace("give its steps in a metre", "add --input-scale with its steps in a metre")
        .replace("needs the stereo baseline.", "needs the stereo baseline: add --baseline.")
        .replace("with a rig, a unit, and depth", "with --calibration, --input-scale, and depth")
        .replace("name the depth stream,", "add --depth-stream,")
        .replace("name the guide stream,", "add --guide-stream,")
        .replace("check the start and the end", "check --start and --end")
        .replace("allow a larger time difference", "raise --max-time-difference")
        .replace("read these folders as depth and guide", "use --depth and --guide")
        .replaceFirst("give a calibration\\.$", "add --calibration.")
        .replaceFirst(
            "(no valid (sample|pixel): .*)(?<!--missing)\\.$",
            "$1. Check --zero-valid, --valid-range and --missing.");
  }

  /** One line, whatever a file's name in it holds. */
  public static String line(String message) {
    return "depthmend: " + withFlags(message).replaceAll("\\p{Cc}", "?");
  }

  public static Failure of(Throwable failure) {
    String message = String.valueOf(failure.getMessage());
    if (failure instanceof ParameterException wrong) {
      List<String> similar =
          wrong instanceof UnmatchedArgumentException unmatched
              ? unmatched.getSuggestions()
              : List.of();
      String advice =
          similar.isEmpty()
              ? "See " + wrong.getCommandLine().getCommandSpec().qualifiedName() + " --help."
              : "Did you mean " + String.join(" or ", similar) + "?";
      return new Failure(message + ". " + advice, ExitCode.USAGE);
    } else if (failure instanceof OutOfMemoryError) {
      return new Failure(
          "These files need more than the Java heap's limit of %s MiB: raise -Xmx, or use smaller ones."
              .formatted(Runtime.getRuntime().maxMemory() >> 20),
          ExitCode.USAGE);
    } else if (failure instanceof BadInputException
        || failure instanceof InsufficientMemoryException
        || (failure instanceof DepthFileException file && file.isBadInput())) {
      return new Failure(message, ExitCode.USAGE);
    } else if (failure instanceof IOException || failure instanceof BackendUnavailableException) {
      return new Failure(message, ExitCode.SOFTWARE);
    }
    return new Failure(
        "Failed unexpectedly (" + failure + "): set DEPTHMEND_DEBUG=1 to see where.",
        ExitCode.SOFTWARE);
  }
}
