package io.github.depthmend.recordings.internal.recorders;

import io.github.depthmend.recordings.internal.bytes.Cursor;
import io.github.depthmend.recordings.internal.bytes.FileBytes;
import io.github.depthmend.recordings.internal.bytes.Location;
import io.github.depthmend.recordings.internal.containers.Matroska;
import io.github.depthmend.recordings.internal.contents.Contents;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;

/** Tells a recording's format, and hands it to its reader. */
public final class Formats {
  private Formats() {}

  /** Whether a folder with these names is one recording. */
  public static boolean isRecording(List<String> names) {
    return StrayFolder.holds(names)
        || ScannerAppFolder.holds(names)
        || TumFolder.holds(names)
        || !Bags.partsAmong(names).isEmpty();
  }

  /** Returns the format's name. */
  public static String read(Contents contents) throws IOException {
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
    Topics topics = new Topics(contents);
    Optional<String> bag = Bags.read(contents, topics);
    if (bag.isPresent()) {
      topics.finish();
      return bag.get();
    } else if (location.isFolder()) {
      throw location.refusal(
          "is no folder of Stray Scanner, the 3d Scanner App, TUM RGB-D or ROS 2: check the path");
    }
    ByteBuffer start = location.read(0, 32);
    if (Matroska.starts(start)) {
      try (FileBytes file = new FileBytes(location)) {
        Matroska.read(file, contents);
      }
      return "Matroska";
    }
    String text = Cursor.text(start.duplicate());
    throw location.refusal(
        text.startsWith("SQLite")
            ? "is a bag in SQLite: turn it into MCAP with ros2 bag convert"
            : text.startsWith("version https://git-lfs")
                ? "is a Git LFS pointer: run git lfs pull"
                : location.name().endsWith(".zstd")
                    ? "is compressed as a whole: run unzstd on it"
                    : "is no Matroska file, ROS 1 bag of version 2 or MCAP file: give a recording");
  }
}
