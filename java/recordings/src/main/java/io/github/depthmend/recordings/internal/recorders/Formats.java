package io.github.depthmend.recordings.internal.recorders;

import io.github.depthmend.recordings.internal.bytes.Cursor;
import io.github.depthmend.recordings.internal.bytes.Location;
import io.github.depthmend.recordings.internal.containers.Matroska;
import io.github.depthmend.recordings.internal.containers.Zip;
import io.github.depthmend.recordings.internal.contents.Contents;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** Tells a recording's format, and hands it to its reader. */
public final class Formats {
  private static final String FILES =
      "(?is).*\\.(mkv|bag|bag\\.active|(mcap|db3)(\\.zstd)?|r3d|sens)";

  private interface Reader {
    void read(Location folder, Contents contents) throws IOException;
  }

  private interface Sign {
    boolean holds(Location folder, List<String> names) throws IOException;
  }

  private record Layout(String name, Sign sign, Reader reader) {}

  /** TUM's is last, since others have its two folders too. */
  private static final List<Layout> LAYOUTS =
      List.of(
          new Layout(
              "Stray Scanner", (folder, names) -> StrayFolder.holds(names), StrayFolder::read),
          new Layout(
              "3d Scanner App",
              (folder, names) -> ScannerAppFolder.holds(names),
              ScannerAppFolder::read),
          new Layout("Record3D", Record3d::holds, Record3d::read),
          new Layout("Polycam", PolycamFolder::holds, PolycamFolder::read),
          new Layout(
              "ARKitScenes",
              (folder, names) -> ArKitScenesFolder.holds(names),
              ArKitScenesFolder::read),
          new Layout("TUM RGB-D", (folder, names) -> TumFolder.holds(names), TumFolder::read));

  private Formats() {}

  /** By its name alone. */
  public static boolean isRecordingFile(String name) {
    return name.matches(FILES);
  }

  public static boolean isRecordingFolder(Location folder) throws IOException {
    return layoutOf(folder).isPresent() || !Bags.partsOf(folder, folder.names()).isEmpty();
  }

  private static Optional<Layout> layoutOf(Location folder) throws IOException {
    List<String> names = folder.names();
    for (Layout layout : LAYOUTS) {
      if (layout.sign.holds(folder, names)) {
        return Optional.of(layout);
      }
    }
    return Optional.empty();
  }

  /** Returns the format's name. */
  public static String read(Contents contents) throws IOException {
    Location location = contents.location;
    String format =
        location.isFolder() ? readFolder(location, contents) : readFile(location, contents);
    contents.finish();
    return format;
  }

  private static String readFolder(Location folder, Contents contents) throws IOException {
    Optional<Layout> layout = layoutOf(folder);
    if (layout.isPresent()) {
      layout.get().reader.read(folder, contents);
      return layout.get().name;
    }
    return (folder.equals(contents.location) ? readBag(contents) : Optional.<String>empty())
        .orElseThrow(
            () ->
                contents.location.refusal(
                    contents.damage.isEmpty()
                        ? "holds no recording of %s%s: check the path"
                            .formatted(
                                LAYOUTS.stream()
                                    .map(Layout::name)
                                    .collect(Collectors.joining(", ")),
                                folder.equals(contents.location)
                                    ? " or ROS"
                                    : ", and a bag must be unpacked first")
                        : "holds no bag that can be read ("
                            + contents.damage.get(0)
                            + "): check it"));
  }

  private static String readFile(Location location, Contents contents) throws IOException {
    ByteBuffer start = location.read(0, 32);
    if (Zip.starts(start)) {
      return readFolder(Zip.open(location, contents.resources), contents);
    } else if (Matroska.starts(start)) {
      KinectFile.read(contents);
      return "Matroska";
    } else if (ScanNetFile.starts(start)) {
      ScanNetFile.read(contents);
      return "ScanNet";
    }
    return readBag(contents)
        .orElseThrow(
            () ->
                location.refusal(
                    whyUnknown(
                        start,
                        "is no Matroska file, ROS bag (.bag of version 2, .mcap or .db3), .r3d or .sens: give a recording")));
  }

  private static Optional<String> readBag(Contents contents) throws IOException {
    Topics topics = new Topics(contents);
    Optional<String> format = Bags.read(contents, topics);
    topics.finish();
    return format;
  }

  static String whyUnknown(ByteBuffer start, String otherwise) {
    return Cursor.text(start.duplicate()).startsWith("version https://git-lfs")
        ? "is a Git LFS pointer: run git lfs pull"
        : otherwise;
  }
}
