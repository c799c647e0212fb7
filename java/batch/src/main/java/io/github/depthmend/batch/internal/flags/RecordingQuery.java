package io.github.depthmend.batch.internal.flags;

import io.github.depthmend.batch.internal.sources.Take;
import io.github.depthmend.batch.internal.storage.LocalStorage;
import io.github.depthmend.frame.internal.text.Parsers;
import io.github.depthmend.frame.internal.text.Text;
import io.github.depthmend.recordings.Selection;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** The flags of a command that looks at what a batch would take from recordings. */
public final class RecordingQuery {
  @Mixin private final RecordingFlags recording = new RecordingFlags();

  @Option(
      names = "--max-time-difference",
      paramLabel = "SECONDS",
      description =
          "The most that a pair's timestamps may differ by (default: half a frame, and at least 0.02).")
  private @Nullable Double tolerance;

  private final BatchFlags rest = new BatchFlags();

  /** Lets a command take the rest of a batch's flags too, so that one command line serves both. */
  public void addRestTo(CommandSpec command) {
    for (OptionSpec option : Parsers.of(rest).getCommandSpec().options()) {
      if (command.findOption(option.longestName()) == null) {
        command.addOption(option.toBuilder().required(false).hidden(true).build());
        Arrays.stream(option.auxiliaryTypes())
            .filter(Class::isEnum)
            .forEach(type -> takeNames(command, type));
      }
    }
  }

  /** The parser has learnt only the enums of the flags that it began with. */
  private static <T> void takeNames(CommandSpec command, Class<T> type) {
    command
        .commandLine()
        .registerConverter(
            type,
            text ->
                Arrays.stream(type.getEnumConstants())
                    .filter(
                        constant ->
                            Text.of((Enum<?>) constant).equalsIgnoreCase(text.replace('_', '-')))
                    .findFirst()
                    .orElseThrow(
                        () ->
                            new TypeConversionException(
                                "'" + text + "' is none that batch takes")));
  }

  /** The recordings' paths; none without the flag. */
  public List<String> locations() throws IOException {
    return recording.find(new LocalStorage()).stream().map(Take::location).toList();
  }

  /** With the user's calibration and unit. */
  public Selection selection() throws IOException {
    return recording.selection(
        tolerance == null ? OptionalDouble.empty() : OptionalDouble.of(tolerance),
        rest.frame.steps(rest.frame.readSideFiles(new LocalStorage())));
  }
}
