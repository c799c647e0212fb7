package io.github.depthmend.cli;

import io.github.depthmend.DepthMap;
import io.github.depthmend.SampleType;
import io.github.depthmend.frame.internal.text.BadInputException;
import io.github.depthmend.io.DepthFileException;
import io.github.depthmend.io.DepthWriter;
import io.github.depthmend.io.EncodedDepth;
import io.github.depthmend.io.OutputFiles;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import javax.imageio.ImageIO;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import org.jspecify.annotations.Nullable;

/**
 * The files of one command. They are planned before the work, filled in memory, and written
 * together at the end, so a command that fails writes nothing.
 */
final class Outputs {
  private final List<Path> inputs;
  private final Map<Path, String> flags = new LinkedHashMap<>();
  private final Map<Path, byte[]> contents = new LinkedHashMap<>();
  private final List<String> notes = new ArrayList<>();

  /** Null stands for a flag that was not given, here and in {@link #plan}. */
  Outputs(@Nullable Path... inputs) {
    this.inputs = Arrays.stream(inputs).filter(Objects::nonNull).toList();
  }

  /** Checks that a file can be written, and that it has one of the extensions if any are listed. */
  void plan(String flag, @Nullable Path path, List<String> extensions) throws DepthFileException {
    if (path == null) {
      return;
    }
    OutputFiles.requireDistinct(path, inputs);
    OutputFiles.requireWritable(path);
    if (!extensions.isEmpty() && extensions.stream().noneMatch(end -> hasExtension(path, end))) {
      throw new BadInputException(
          "%s %s names no format that it can be written in: end it with .%s."
              .formatted(flag, path, String.join(" or .", extensions)));
    }
    flags.forEach(
        (other, otherFlag) -> {
          if (OutputFiles.isSameFile(path, other)
              || isInside(path, other)
              || isInside(other, path)) {
            throw new BadInputException(
                "%s and %s both name %s: give each a file of its own."
                    .formatted(otherFlag, flag, other));
          }
        });
    flags.put(path, flag);
  }

  static boolean hasExtension(Path path, String extension) {
    return path.toString().toLowerCase(Locale.ROOT).endsWith("." + extension);
  }

  private static boolean isInside(Path path, Path folder) {
    return path.toAbsolutePath().normalize().startsWith(folder.toAbsolutePath().normalize());
  }

  void put(Path path, byte[] content) {
    if (!flags.containsKey(path)) {
      throw new IllegalStateException(path + " was not planned");
    }
    contents.put(path, content);
  }

  void put(Path path, DepthWriter writer, DepthMap map, SampleType source)
      throws DepthFileException {
    put(path, writer.encode(map, source, path.toString()));
  }

  void put(Path path, EncodedDepth encoded) {
    put(path, encoded.bytes());
    notes.addAll(encoded.notes());
  }

  void put(Path path, BufferedImage picture) throws IOException {
    put(path, png(picture));
  }

  static byte[] png(BufferedImage picture) throws IOException {
    ByteArrayOutputStream png = new ByteArrayOutputStream();
    // ImageIO's own choice of stream needs a writable temporary folder.
    try (ImageOutputStream stream = new MemoryCacheImageOutputStream(png)) {
      ImageIO.write(picture, "png", stream);
    }
    return png.toByteArray();
  }

  void note(String sentence) {
    notes.add(sentence);
  }

  /** Sentences on values that had to be changed to fit a format. */
  List<String> notes() {
    return notes;
  }

  void write() throws DepthFileException {
    OutputFiles.writeAll(contents);
  }
}
