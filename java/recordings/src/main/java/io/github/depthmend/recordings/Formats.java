package io.github.depthmend.recordings;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;

/** Tells a recording's format, and hands it to its reader. */
final class Formats {
  private Formats() {}

  /** Whether a folder with these names is one recording. */
  static boolean isRecording(List<String> names) {
    return StrayFolder.holds(names)
        || ScannerAppFolder.holds(names)
        || TumFolder.holds(names)
        || !partsOfBag(names).isEmpty();
  }

  /** ROS 2 writes a folder, and may split the messages among several files. */
  private static List<String> partsOfBag(List<String> names) {
    return names.contains("metadata.yaml")
        ? names.stream().filter(name -> name.matches("(?s)[^.].*\\.(mcap|db3)(\\.zstd)?")).toList()
        : List.of();
  }

  /** Returns the format's name. */
  static String read(Contents contents) throws IOException {
    Location location = contents.location;
    List<String> names = location.names();
    if (StrayFolder.holds(names)) {
      StrayFolder.read(contents);
      return "Stray Scanner";
    } else if (ScannerAppFolder.holds(names)) {
      ScannerAppFolder.read(contents, names);
      return "3d Scanner App";
    } else if (TumFolder.holds(names)) {
      TumFolder.read(contents, names);
      return "TUM RGB-D";
    }
    List<Location> files =
        location.isFolder()
            ? partsOfBag(names).stream().map(location::child).toList()
            : List.of(location);
    if (files.isEmpty()) {
      throw location.refusal(
          "is no folder of Stray Scanner, the 3d Scanner App, TUM RGB-D or ROS 2: check the path");
    }
    Topics topics = new Topics(contents);
    String format = "";
    for (Location file : files) {
      try (FileBytes bytes = new FileBytes(file)) {
        format = readFile(bytes, contents, topics);
      }
    }
    topics.finish();
    return format;
  }

  private static String readFile(FileBytes file, Contents contents, Topics topics)
      throws IOException {
    ByteBuffer start = file.read(0, 32);
    if (Matroska.starts(start)) {
      Matroska.read(file, contents);
      return "Matroska";
    } else if (Bag.starts(start)) {
      Bag.read(file, contents, topics);
      return "ROS 1 bag";
    } else if (Mcap.starts(start)) {
      Mcap.read(file, contents, topics);
      return "MCAP";
    }
    String text = Cursor.text(start.duplicate());
    throw file.location()
        .refusal(
            text.startsWith("SQLite")
                ? "is a bag in SQLite: turn it into MCAP with ros2 bag convert"
                : text.startsWith("version https://git-lfs")
                    ? "is a Git LFS pointer: run git lfs pull"
                    : file.location().name().endsWith(".zstd")
                        ? "is compressed as a whole: run unzstd on it"
                        : "is no Matroska file, ROS 1 bag of version 2 or MCAP file: give a recording");
  }
}
