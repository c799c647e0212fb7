package io.github.depthmend.cli;

import io.github.depthmend.frame.internal.text.Messages;
import io.github.depthmend.frame.internal.text.Parsers;
import java.io.PrintWriter;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.HelpCommand;
import picocli.CommandLine.ScopeType;

/** The command line: runs one subcommand, and turns each failure into a line and an exit status. */
@Command(
    name = "depthmend",
    description = "Restores a small, noisy depth map with holes at the size of its colour image.",
    subcommands = {
      DemoCommand.class,
      RestoreCommand.class,
      BatchCommand.class,
      EvalCommand.class,
      DegradeCommand.class,
      InfoCommand.class,
      HelpCommand.class
    },
    scope = ScopeType.INHERIT,
    mixinStandardHelpOptions = true,
    versionProvider = Main.Version.class,
    abbreviateSynopsis = true,
    sortOptions = false)
public final class Main {
  private static final String PREFIX = "depthmend: ";

  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"depthmend " + version()};
    }
  }

  private Main() {}

  public static void main(String[] args) {
    // The library has a loader of its own; JavaCPP's would only cost time and make ~/.javacpp.
    System.setProperty("org.bytedeco.javacpp.loadLibraries", "false");
    System.setProperty("java.awt.headless", "true");
    System.setProperty("java.util.logging.SimpleFormatter.format", PREFIX + "%5$s%n");
    System.exit(run(parser(), args));
  }

  static CommandLine parser() {
    return Parsers.of(new Main())
        .setUsageHelpWidth(100)
        .setUsageHelpLongOptionsMaxWidth(30)
        .setParameterExceptionHandler((e, args) -> fail(e.getCommandLine().getErr(), e))
        .setExecutionExceptionHandler((e, command, parsed) -> fail(command.getErr(), e));
  }

  static int run(CommandLine parser, String... args) {
    PrintWriter err = parser.getErr();
    if (args.length == 0) {
      parser.usage(err);
      return ExitCode.USAGE;
    }
    int status;
    try {
      status = parser.execute(args);
    } catch (OutOfMemoryError | LinkageError e) {
      status = fail(err, e);
    }
    // This also flushes. System.out hides its failures from the writer around it.
    if (parser.getOut().checkError() || System.out.checkError()) {
      tell(err, "Standard output could not be written: check where it is redirected to.");
      return ExitCode.SOFTWARE;
    }
    return status;
  }

  static String version() {
    return Objects.requireNonNullElse(
        Main.class.getPackage().getImplementationVersion(), "(not packaged)");
  }

  /** Prints one line, whatever a file's name in it holds. */
  static void tell(PrintWriter err, String message) {
    err.println(
        Messages.line(
            message.replace("raise -Xmx", "raise -Xmx (the launcher reads DEPTHMEND_JAVA_OPTS)")));
    err.flush();
  }

  private static int fail(PrintWriter err, Throwable failure) {
    if (System.getenv("DEPTHMEND_DEBUG") != null) {
      failure.printStackTrace(err);
    }
    Messages.Failure told = Messages.of(failure);
    tell(err, told.message());
    return told.status();
  }
}
