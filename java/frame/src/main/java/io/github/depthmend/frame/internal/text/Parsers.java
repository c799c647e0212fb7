package io.github.depthmend.frame.internal.text;

import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.TypeConversionException;

/** Makes parsers that read values as the manual spells them, and complain without Java's names. */
public final class Parsers {
  private Parsers() {}

  /** A parser for a picocli command and its subcommands. */
  public static CommandLine of(Object command) {
    CommandLine parser = new CommandLine(command);
    // A file's name may start with @.
    parser.setExpandAtFiles(false);
    parser.registerConverter(Double.class, Parsers::number);
    parser.registerConverter(double.class, Parsers::number);
    parser.registerConverter(Integer.class, Parsers::wholeNumber);
    parser.registerConverter(int.class, Parsers::wholeNumber);
    parser.registerConverter(Path.class, Parsers::path);
    registerEnums(parser);
    return parser;
  }

  private static void registerEnums(CommandLine parser) {
    for (OptionSpec option : parser.getCommandSpec().options()) {
      for (Class<?> type : option.auxiliaryTypes()) {
        if (type.isEnum()) {
          registerEnum(parser, type);
        }
      }
    }
    parser.getSubcommands().values().forEach(Parsers::registerEnums);
  }

  private static <T> void registerEnum(CommandLine parser, Class<T> type) {
    List<Enum<?>> constants = List.of((Enum<?>[]) type.getEnumConstants());
    parser.registerConverter(type, text -> type.cast(constant(constants, text)));
  }

  private static Enum<?> constant(List<Enum<?>> constants, String text) {
    return constants.stream()
        .filter(constant -> Text.of(constant).equalsIgnoreCase(text.replace('_', '-')))
        .findFirst()
        .orElseThrow(() -> refusal(text, "one of " + Text.list(constants)));
  }

  private static double number(String text) {
    try {
      return Double.parseDouble(text);
    } catch (NumberFormatException e) {
      throw refusal(text, "a number such as 2 or 0.5");
    }
  }

  private static int wholeNumber(String text) {
    try {
      return Integer.parseInt(text);
    } catch (NumberFormatException e) {
      throw refusal(text, "a whole number below 2147483648");
    }
  }

  private static Path path(String text) {
    if (text.isEmpty()) {
      throw refusal(text, "a file name");
    }
    try {
      return LocalPaths.of(text);
    } catch (BadInputException e) {
      throw new TypeConversionException(String.valueOf(e.getMessage()).replaceFirst("\\.$", ""));
    }
  }

  private static TypeConversionException refusal(String text, String expected) {
    return new TypeConversionException("'" + text + "' is not " + expected);
  }
}
