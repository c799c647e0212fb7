package io.github.depthmend.recordings.internal.bytes;

import io.github.depthmend.io.DepthFileException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;

/** A file or a folder, whose failures name it. */
public record Location(Store files, String name) {
  public Location child(String child) {
    return new Location(files, name + (name.endsWith("/") ? "" : "/") + child);
  }

  /** The visible ones, sorted; none if it is no folder. */
  public List<String> names() throws IOException {
    return files.names().of(name).orElse(List.of()).stream()
        .filter(child -> !child.startsWith("."))
        .sorted()
        .toList();
  }

  /** Without its folder. */
  public String lastName() {
    return name.replaceFirst("[/\\\\]+$", "").replaceFirst("(?s).*[/\\\\]", "");
  }

  public boolean isFolder() throws IOException {
    return files.names().of(name).isPresent();
  }

  public SeekableByteChannel channel() throws IOException {
    try {
      return files.channel().of(name);
    } catch (NoSuchFileException | FileNotFoundException e) {
      throw refusal("does not exist: check the path");
    } catch (AccessDeniedException e) {
      throw refusal("may not be read: check its permissions");
    }
  }

  /** As many of these bytes as there are. */
  public ByteBuffer read(long at, int count) throws IOException {
    try (FileBytes file = new FileBytes(this)) {
      return file.read(at, count);
    }
  }

  /** The files whose names are a number and one of these extensions, by that number. */
  public NavigableMap<Long, Location> numbered(String extensions) throws IOException {
    NavigableMap<Long, Location> numbered = new TreeMap<>();
    for (String child : names()) {
      if (child.matches("(?i)[0-9]{1,18}\\.(" + extensions + ")")) {
        numbered.put(Long.valueOf(child.substring(0, child.indexOf('.'))), child(child));
      }
    }
    return numbered;
  }

  public ByteBuffer readAll() throws IOException {
    try (FileBytes file = new FileBytes(this)) {
      if (file.size() > Bytes.MOST_AT_ONCE) {
        throw refusal(
            "is larger than the limit of " + (Bytes.MOST_AT_ONCE >> 20) + " MiB: check it");
      }
      return file.read(0, (int) file.size());
    }
  }

  public DepthFileException refusal(String predicate) {
    return DepthFileException.of(name, predicate);
  }
}
