package io.github.depthmend.batch.internal.storage;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.depthmend.frame.internal.text.BadInputException;
import io.github.depthmend.frame.internal.text.LocalPaths;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;

/**
 * Length and CRC-32C, as in {@code 9:e3069283}. Content decides what has changed, because copying
 * and unpacking both alter times and preserve them.
 */
public final class Checksums {
  public static final String UNREADABLE = "unreadable";

  private Checksums() {}

  public static String of(String text) {
    return of(text.getBytes(UTF_8));
  }

  public static String of(byte[] content) {
    CRC32C crc = new CRC32C();
    crc.update(content);
    return format(content.length, crc.getValue());
  }

  public static String ofAll(List<byte[]> contents) {
    return contents.stream().map(Checksums::of).collect(Collectors.joining(" "));
  }

  public static String ofFiles(List<String> locations) {
    return locations.stream()
        .map(file -> ofFile(file).orElse(UNREADABLE))
        .collect(Collectors.joining(" "));
  }

  /** Empty if the file cannot be read, or is too large to be an image. */
  private static Optional<String> ofFile(String location) {
    try {
      Path path = LocalPaths.of(location);
      if (!Files.isRegularFile(path) || Files.size(path) > Integer.MAX_VALUE) {
        return Optional.empty();
      }
      CRC32C crc = new CRC32C();
      try (InputStream stream = new CheckedInputStream(Files.newInputStream(path), crc)) {
        long length = stream.transferTo(OutputStream.nullOutputStream());
        return Optional.of(format(length, crc.getValue()));
      }
    } catch (IOException | BadInputException unreadable) {
      return Optional.empty();
    }
  }

  private static String format(long length, long crc) {
    return "%s:%08x".formatted(length, crc);
  }
}
