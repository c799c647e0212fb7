package io.github.depthmend.recordings.internal.recorders;

import io.github.depthmend.io.DepthFileException;
import io.github.depthmend.recordings.internal.bytes.FileBytes;
import io.github.depthmend.recordings.internal.bytes.Location;
import io.github.depthmend.recordings.internal.bytes.Zstd;
import io.github.depthmend.recordings.internal.containers.Bag;
import io.github.depthmend.recordings.internal.containers.ExpandingSink;
import io.github.depthmend.recordings.internal.containers.Mcap;
import io.github.depthmend.recordings.internal.containers.MessageSink;
import io.github.depthmend.recordings.internal.containers.Sqlite;
import io.github.depthmend.recordings.internal.contents.Contents;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Goes through the messages of a bag of ROS 1 or 2, in one file or in several. */
public final class Bags {
  private static final String OF_ROS2 = "(?s).*\\.(mcap|db3)(\\.zstd)?";
  private static final Pattern NUMBERED =
      Pattern.compile("(?s)(.*)_([0-9]{1,9})\\.(bag(\\.active)?|(mcap|db3)(\\.zstd)?)");

  /**
   * A recorder goes on in the next part at once. Takes that were started by hand are further apart.
   */
  private static final long WIDEST_SEAM = 1_000_000_000;

  private Bags() {}

  /** The files of a folder that is one bag, in their order; none for any other folder. */
  static List<Location> partsOf(Location folder, List<String> names) throws IOException {
    List<String> ofRos2 =
        inOrder(names.stream().filter(name -> name.matches(OF_ROS2) && !isUnpacked(name, names)));
    List<String> ofRos1 =
        inOrder(names.stream().filter(name -> name.matches("(?s).*\\.bag(\\.active)?")));
    // ROS 2 names the parts after their folder, and writes no metadata if it is killed.
    boolean whole =
        !ofRos2.isEmpty()
            && (names.contains("metadata.yaml")
                || (ofRos2.size() > 1
                    && ofRos1.isEmpty()
                    && ofRos2.stream()
                        .allMatch(
                            name ->
                                name.startsWith(folder.lastName() + "_" + numberOf(name) + "."))));
    List<Location> parts = (whole ? ofRos2 : ofRos1).stream().map(folder::child).toList();
    return whole || (ofRos2.isEmpty() && isSplit(parts)) ? parts : List.of();
  }

  private static boolean isUnpacked(String name, List<String> names) {
    return name.endsWith(".zstd") && names.contains(name.replaceFirst("\\.zstd$", ""));
  }

  private static List<String> inOrder(Stream<String> names) {
    return names.sorted(Comparator.comparingInt(Bags::numberOf)).toList();
  }

  /** Or -1. */
  private static int numberOf(String name) {
    Matcher numbered = NUMBERED.matcher(name);
    return numbered.matches() ? Integer.parseInt(numbered.group(2)) : -1;
  }

  /**
   * Whether each of these ROS 1 bags has the next number, and starts where the one before it ends.
   */
  private static boolean isSplit(List<Location> parts) throws IOException {
    for (int i = 1; i < parts.size(); i++) {
      int number = numberOf(parts.get(i - 1).name());
      if (number < 0
          || numberOf(parts.get(i).name()) != number + 1
          || !follows(parts.get(i - 1), parts.get(i))) {
        return false;
      }
    }
    return parts.size() > 1;
  }

  private static boolean follows(Location earlier, Location later) throws IOException {
    try (FileBytes first = new FileBytes(earlier);
        FileBytes second = new FileBytes(later)) {
      OptionalLong end = Bag.endOf(first);
      OptionalLong start = Bag.startOf(second);
      return end.isPresent()
          && start.isPresent()
          && start.getAsLong() > Bag.startOf(first).orElse(0)
          && Math.abs(start.getAsLong() - end.getAsLong()) <= WIDEST_SEAM;
    } catch (DepthFileException unreadable) {
      // It is refused in its own turn.
      return false;
    }
  }

  /** Returns false if it is no bag. Damaged parts are passed over. */
  public static boolean forEachMessage(Location location, MessageSink sink) throws IOException {
    try (Contents contents = new Contents(location, share -> {})) {
      return read(contents, sink).isPresent();
    }
  }

  /** Returns the format's name, or empty if it is no bag. */
  static Optional<String> read(Contents contents, MessageSink sink) throws IOException {
    Location location = contents.location;
    if (!location.isFolder()) {
      return readPart(location, contents, sink);
    }
    Optional<String> format = Optional.empty();
    for (Location part : partsOf(location, location.names())) {
      Optional<String> found = readPart(part, contents, sink);
      if (found.isEmpty()) {
        contents.noteDamage(
            part.refusal(
                Formats.whyUnknown(
                    part.read(0, 32), "is empty, or no bag: its frames are left out")));
      }
      format = format.or(() -> found);
    }
    return format;
  }

  private static Optional<String> readPart(Location part, Contents contents, MessageSink sink)
      throws IOException {
    Location plain =
        Zstd.starts(part.read(0, 4))
            ? contents.resources.standIn(part, copy -> Zstd.expand(part, copy))
            : part;
    try (FileBytes file = new FileBytes(plain)) {
      ByteBuffer start = file.read(0, 32);
      if (Bag.starts(start)) {
        Bag.read(file, contents, sink);
        return Optional.of("ROS 1 bag");
      } else if (Mcap.starts(start)) {
        Mcap.read(file, contents, new ExpandingSink(sink));
        return Optional.of("MCAP");
      } else if (Sqlite.starts(start)) {
        Sqlite.read(file, contents, new ExpandingSink(sink));
        return Optional.of("SQLite bag");
      }
      return Optional.empty();
    }
  }
}
