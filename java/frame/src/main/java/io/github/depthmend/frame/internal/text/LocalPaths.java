package io.github.depthmend.frame.internal.text;

import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;

/** Turns names into this machine's paths. Java can spell only those of its locale's encoding. */
public final class LocalPaths {
  /** What Java puts for the bytes of a name that it cannot decode. */
  private static final char UNDECODABLE = 0xFFFD;

  private LocalPaths() {}

  /** Throws {@link BadInputException} if the name cannot be used. */
  public static Path of(String name) {
    boolean unicode = "UTF-8".equalsIgnoreCase(System.getProperty("sun.jnu.encoding"));
    try {
      Path path = Path.of(name);
      if (name.indexOf(UNDECODABLE) < 0 || Files.exists(path)) {
        return path;
      } else if (unicode) {
        throw new BadInputException(
            name
                + " has a name that is not UTF-8, which Java cannot open: rename it, as convmv -t utf8 does.");
      }
    } catch (InvalidPathException e) {
      if (unicode || name.chars().allMatch(character -> character < 0x80)) {
        throw new BadInputException(name + " is not a valid name on this system: rename it.", e);
      }
    }
    throw new BadInputException(
        name
            + " is not a valid name in this system's locale: rename it, or if it is UTF-8, set LC_ALL=C.UTF-8.");
  }
}
