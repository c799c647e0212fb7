package io.github.depthmend.frame.internal.flags;

import io.github.depthmend.frame.internal.text.BadInputException;
import io.github.depthmend.io.DepthEncoding;
import io.github.depthmend.io.FrameReader;
import io.github.depthmend.io.Orientation;
import io.github.depthmend.io.RawFormat;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** The flags that say how a frame's files are read. */
final class FileFlags {
  private static final Pattern RAW = Pattern.compile("([0-9]{1,9})[x,]([0-9]{1,9})(?:[:,](.*))?");

  private final FlagTable<FrameReader> table =
      new FlagTable<FrameReader>()
          .add(
              "--orientation EXIF",
              String.class,
              FileFlags::turn,
              "How to turn the guide: auto (default), or an EXIF orientation from 1 to 8.")
          .add(
              "--encoding NAME",
              DepthEncoding.class,
              FrameReader::withEncoding,
              "How the depth is packed: auto (default), plain, depth16, sun3d, carla or nyu-raw.")
          .add(
              "--raw WxH:TYPE",
              String.class,
              FileFlags::raw,
              "The depth file has no header: its size and type, as in 640x480:uint16.")
          .add(
              "--little-endian-pgm",
              Boolean.class,
              (reader, swapped) -> swapped ? reader.withLittleEndianPgm() : reader,
              "The depth is a PGM with its bytes swapped.");

  @Spec
  void declare(CommandSpec command) {
    table.flags().forEach(command::addOption);
  }

  FrameReader reader() {
    return table.applyTo(FrameReader.standard());
  }

  Stream<String> warnings(boolean recorded) {
    return recorded
        ? table.idle(true, "on a recording", table.given().toArray(String[]::new))
        : table.idle(table.given().contains("--raw"), "with --raw", "--little-endian-pgm");
  }

  private static FrameReader turn(FrameReader reader, String orientation) {
    if (orientation.matches("[1-8]")) {
      return reader.withOrientation(Orientation.ofExif(Integer.parseInt(orientation)));
    } else if (!orientation.equalsIgnoreCase("auto")) {
      throw new BadInputException(
          "--orientation is " + orientation + ", but must be auto or from 1 to 8.");
    }
    return reader;
  }

  private static FrameReader raw(FrameReader reader, String format) {
    Matcher parts = RAW.matcher(format.toLowerCase(Locale.ROOT));
    if (!parts.matches()) {
      throw new BadInputException(
          "--raw is " + format + ", but must be a size and a type, as in 640x480:uint16.");
    }
    return reader.withRaw(
        RawFormat.of(
            Integer.parseInt(parts.group(1)),
            Integer.parseInt(parts.group(2)),
            Objects.requireNonNullElse(parts.group(3), "uint16")));
  }
}
