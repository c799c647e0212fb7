package io.github.depthmend.batch.internal.flags;

import io.github.depthmend.batch.internal.pairing.FolderPairing;
import io.github.depthmend.batch.internal.pairing.InputFolders;
import io.github.depthmend.batch.internal.pairing.InputFolders.Source;
import io.github.depthmend.batch.internal.pairing.ListPairing;
import io.github.depthmend.batch.internal.pairing.NamePattern;
import io.github.depthmend.batch.internal.pairing.Partners;
import io.github.depthmend.batch.internal.pairing.Role;
import io.github.depthmend.batch.internal.plan.Destination;
import io.github.depthmend.batch.internal.plan.OutputFormat;
import io.github.depthmend.batch.internal.plan.PlanBuilder;
import io.github.depthmend.batch.internal.storage.Names;
import io.github.depthmend.batch.internal.storage.Storage;
import io.github.depthmend.frame.internal.text.BadInputException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that say where the frames are, how they pair, and where results go. */
final class FolderFlags {
  private static final double USUAL_TOLERANCE = 0.02;

  @Option(names = "--depth", paramLabel = "DIR", description = "The folder of depth maps.")
  private @Nullable String depth;

  @Option(
      names = "--guide",
      paramLabel = "DIR",
      description = "The folder of guides, which may be the same (default: none).")
  private @Nullable String guide;

  @Option(
      names = "--output",
      paramLabel = "DIR",
      required = true,
      description =
          "The folder for the results, which have their depth files' names; or FILE.mcap for a ROS 2 bag.")
  private String output = "";

  @Option(
      names = "--confidence",
      paramLabel = "DIR",
      description = "A folder with a confidence map for each depth map.")
  private @Nullable String confidence;

  @Mixin final ExtraFolders extras = new ExtraFolders();

  @Option(
      names = "--list",
      paramLabel = "CSV",
      description = "Take the frames from the columns depth, [guide], [confidence] and [output].")
  private @Nullable String list;

  @Option(
      names = "--pair",
      paramLabel = "RULE",
      description = "By name, by nearest time, or auto (default): by time if names are Unix times.")
  private Partners.@Nullable Rule rule;

  @Option(
      names = "--max-time-difference",
      paramLabel = "SECONDS",
      description =
          "The most that a pair's timestamps may differ by (default: 0.02, or more for a slow recording).")
  private @Nullable Double tolerance;

  @Option(
      names = "--depth-pattern",
      paramLabel = "PATTERN",
      description = "Which files are depth maps, as in '*_tof.png'; * is the frame's name.")
  private @Nullable String depthPattern;

  @Option(names = "--guide-pattern", paramLabel = "PATTERN", description = "The same for guides.")
  private @Nullable String guidePattern;

  @Option(
      names = "--confidence-pattern",
      paramLabel = "PATTERN",
      description = "The same for confidence maps.")
  private @Nullable String confidencePattern;

  @Option(names = "--allow-spare-guides", description = "A guide with no depth map is no error.")
  private boolean allowSpareGuides;

  @Option(
      names = "--format",
      paramLabel = "NAME",
      description = "png, tif, pfm, npy, or auto (default): that of each depth file.")
  private OutputFormat format = OutputFormat.AUTO;

  /** A folder that already has a bag's name stays a folder. */
  Destination destination(Storage storage) throws IOException {
    return new Destination(output, extras.folders(), namesBag() && !storage.isFolder(output));
  }

  private boolean namesBag() {
    return Names.extension(output).equals("mcap");
  }

  void check() {
    if (Stream.concat(
            Stream.of(depth, guide, confidence, list, output), extras.folders().values().stream())
        .anyMatch(""::equals)) {
      throw new BadInputException("A path is empty: give . for the current folder.");
    }
  }

  OutputFormat format() {
    return format;
  }

  void requireNoInputs() {
    if (allowSpareGuides
        || Stream.of(
                depth, guide, confidence, list, rule, depthPattern, guidePattern, confidencePattern)
            .anyMatch(Objects::nonNull)) {
      throw new BadInputException(
          "--recording holds the frames itself: drop --depth, --guide, --list and the flags that pair files.");
    }
  }

  /** Adds the frames to the plan. */
  void pair(Storage storage, PlanBuilder plan) throws IOException {
    if (list == null) {
      InputFolders folders = new InputFolders(storage, sources(), plan);
      new FolderPairing(Objects.requireNonNullElse(rule, Partners.Rule.AUTO), tolerance(), plan)
          .pair(folders, allowSpareGuides);
    } else if (Stream.of(rule, tolerance, depthPattern, guidePattern, confidencePattern)
        .anyMatch(Objects::nonNull)) {
      throw new BadInputException(
          "--list names the pairs itself: drop --pair, --max-time-difference and the patterns.");
    } else {
      new ListPairing(storage, list, folders(), plan).pair();
    }
  }

  OptionalDouble givenTolerance() {
    return tolerance == null ? OptionalDouble.empty() : OptionalDouble.of(tolerance());
  }

  private double tolerance() {
    if (tolerance == null) {
      return USUAL_TOLERANCE;
    } else if (rule == Partners.Rule.NAME) {
      throw new BadInputException("--max-time-difference does not apply to --pair name: drop one.");
    } else if (!(tolerance >= 0 && Double.isFinite(tolerance))) {
      throw new BadInputException(
          "--max-time-difference is " + tolerance + ", but must be a finite number, 0 or more.");
    }
    return tolerance;
  }

  private List<Source> sources() {
    if (depth == null) {
      throw new BadInputException(
          "The frames are not named: give --depth and --guide, --list or --recording.");
    }
    List<Source> sources = new ArrayList<>();
    sources.add(source(Role.DEPTH, depth, depthPattern));
    if (guide != null) {
      sources.add(source(Role.GUIDE, guide, guidePattern));
    } else if (guidePattern != null || allowSpareGuides) {
      throw new BadInputException(
          "--guide-pattern and --allow-spare-guides need a folder: add --guide.");
    }
    if (confidence != null) {
      sources.add(source(Role.CONFIDENCE, confidence, confidencePattern));
    } else if (confidencePattern != null) {
      throw new BadInputException("--confidence-pattern needs a folder: add --confidence.");
    }
    return sources;
  }

  private static Source source(Role role, String folder, @Nullable String pattern) {
    return new Source(role, folder, pattern == null ? null : new NamePattern(pattern));
  }

  private Map<Role, String> folders() {
    Map<Role, String> folders = new EnumMap<>(Role.class);
    folders.put(Role.DEPTH, depth);
    folders.put(Role.GUIDE, guide);
    folders.put(Role.CONFIDENCE, confidence);
    folders.values().removeIf(Objects::isNull);
    return folders;
  }
}
