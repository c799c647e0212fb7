package io.github.depthmend.recordings.internal.recorders;

import io.github.depthmend.recordings.internal.bytes.FileBytes;
import io.github.depthmend.recordings.internal.bytes.Location;
import io.github.depthmend.recordings.internal.containers.Bag;
import io.github.depthmend.recordings.internal.containers.Mcap;
import io.github.depthmend.recordings.internal.containers.MessageSink;
import io.github.depthmend.recordings.internal.contents.Contents;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;

/** Goes through the messages of a bag of ROS 1 or 2, in one file or in several. */
public final class Bags {
  private Bags() {}

  /** ROS 2 writes a folder, and may split the messages among several files. */
  static List<String> partsAmong(List<String> names) {
    return names.contains("metadata.yaml")
        ? names.stream().filter(name -> name.matches("(?s)[^.].*\\.(mcap|db3)(\\.zstd)?")).toList()
        : List.of();
  }

  /** Returns false if it is no bag. Damaged parts are passed over. */
  public static boolean forEachMessage(Location location, MessageSink sink) throws IOException {
    return read(new Contents(location, share -> {}), sink).isPresent();
  }

  /** Returns the format's name, or empty if it is no bag. */
  static Optional<String> read(Contents contents, MessageSink sink) throws IOException {
    Location location = contents.location;
    Optional<String> format = Optional.empty();
    for (Location part :
        location.isFolder()
            ? partsAmong(location.names()).stream().map(location::child).toList()
            : List.of(location)) {
      try (FileBytes file = new FileBytes(part)) {
        ByteBuffer start = file.read(0, 32);
        if (Bag.starts(start)) {
          Bag.read(file, contents, sink);
          format = Optional.of("ROS 1 bag");
        } else if (Mcap.starts(start)) {
          Mcap.read(file, contents, sink);
          format = Optional.of("MCAP");
        } else {
          return Optional.empty();
        }
      }
    }
    return format;
  }
}
