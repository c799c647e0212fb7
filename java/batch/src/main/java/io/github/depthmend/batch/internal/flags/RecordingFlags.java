package io.github.depthmend.batch.internal.flags;

import io.github.depthmend.batch.internal.sources.Take;
import io.github.depthmend.batch.internal.storage.Names;
import io.github.depthmend.batch.internal.storage.Storage;
import io.github.depthmend.frame.internal.steps.FrameSteps;
import io.github.depthmend.frame.internal.text.BadInputException;
import io.github.depthmend.frame.internal.text.Settings;
import io.github.depthmend.recordings.Recording;
import io.github.depthmend.recordings.Selection;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say which recordings to open, and what to take from them. */
final class RecordingFlags {
  @Option(
      names = "--recording",
      paramLabel = "PATH",
      description =
          "A recording (.mkv, .bag, .mcap, .db3, .r3d, .sens or its folder), or a folder of them.")
  private @Nullable String path;

  @Option(
      names = "--depth-stream",
      paramLabel = "NAME",
      description = "The recording's stream of depth, if it has several.")
  private @Nullable String depth;

  @Option(names = "--guide-stream", paramLabel = "NAME", description = "The same for guides.")
  private @Nullable String guide;

  @Option(
      names = "--no-guide",
      description = "Restore the recording's depth in its own view, without its pictures.")
  private @Nullable Boolean noGuide;

  @Option(
      names = "--start",
      paramLabel = "SECONDS",
      description = "Leave out what was recorded before this time.")
  private @Nullable Double start;

  @Option(
      names = "--end",
      paramLabel = "SECONDS",
      description = "Leave out what was recorded after this time.")
  private @Nullable Double end;

  @Option(
      names = "--stride",
      paramLabel = "N",
      description = "Take one in N of the recording's frames (default: 1).")
  private @Nullable Integer stride;

  @Option(names = "--write-color", description = "Also write the recording's colour frames.")
  private @Nullable Boolean writeColor;

  boolean isGiven() {
    return path != null;
  }

  private boolean isUnguided() {
    return Objects.equals(noGuide, true);
  }

  boolean writesColor() {
    return Objects.equals(writeColor, true);
  }

  /**
   * Throws {@link BadInputException} if a flag is out of range, or has no recording to apply to.
   * Without a tolerance, the limit on time differences follows the frame rate.
   */
  Selection selection(OptionalDouble tolerance) {
    if (path == null
        && Stream.of(depth, guide, noGuide, start, end, stride, writeColor)
            .anyMatch(Objects::nonNull)) {
      throw new BadInputException(
          "The streams, --no-guide, --start, --end, --stride and --write-color apply to a recording: add --recording.");
    } else if (isUnguided() && (guide != null || writesColor())) {
      throw new BadInputException(
          "--no-guide excludes --guide-stream and --write-color: drop one.");
    } else if (start != null && end != null && end < start) {
      throw new BadInputException("--end is before --start: exchange them.");
    }
    return new Settings<>(isUnguided() ? Selection.standard().withoutGuide() : Selection.standard())
        .set(
            "--max-time-difference",
            tolerance.isPresent() ? tolerance.getAsDouble() : null,
            Selection::withMaxTimeDifference)
        .set("--depth-stream", depth, Selection::withDepthTrack)
        .set("--guide-stream", guide, Selection::withGuideTrack)
        .set("--start", start, Selection::withStart)
        .set("--end", end, Selection::withEnd)
        .set("--stride", stride, Selection::withStride)
        .get();
  }

  /** The same, with the user's calibration and unit in place of the recording's. */
  Selection selection(OptionalDouble tolerance, FrameSteps steps) {
    return new Settings<>(selection(tolerance))
        .set("--calibration", steps.calibration().orElse(null), Selection::withCalibration)
        .set("1 / --input-scale", steps.inputUnit().orElse(null), Selection::withUnit)
        .get();
  }

  /**
   * None without the flag. Each gets a folder of its name, without the extension if that is enough.
   */
  List<Take> find(Storage storage) throws IOException {
    String root = path;
    if (root == null) {
      return List.of();
    } else if (root.isEmpty()) {
      throw new BadInputException("A path is empty: give . for the current folder.");
    }
    List<String> names = Recording.find(storage, root);
    if (names.isEmpty()) {
      throw new BadInputException(
          "--recording "
              + root
              + " is no recording, and holds none: check the path, or use --depth and --guide.");
    } else if (names.equals(List.of(""))) {
      return List.of(new Take(root, ""));
    }
    UnaryOperator<String> stem =
        name -> name.replaceFirst("(?i)\\.(mkv|bag|mcap|db3|r3d|sens)$", "");
    boolean distinct = names.stream().map(stem).distinct().count() == names.size();
    return names.stream()
        .map(name -> new Take(Names.join(root, name), (distinct ? stem.apply(name) : name) + "/"))
        .toList();
  }
}
