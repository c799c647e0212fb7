package io.github.depthmend.frame;

/** Rewords the library's advice, which knows of no command line, so that it names the flag. */
public final class FlagHints {
  private FlagHints() {}

  public static String add(String message) {
    return message
        .replace("set an output scale such as", "add --output-scale")
        .replace("set an output scale", "add --output-scale")
        .replace("check the scales", "check --input-scale and --output-scale")
        .replace("name a missing marker such as", "add --missing")
        .replace("set the guide's orientation", "turn the guide with --orientation 6 or 8")
        .replace("ask for little-endian PGM", "add --little-endian-pgm")
        .replaceFirst(
            "(no valid (sample|pixel): .*)(?<!--missing)\\.$",
            "$1. Check --zero-valid, --valid-range and --missing.");
  }
}
