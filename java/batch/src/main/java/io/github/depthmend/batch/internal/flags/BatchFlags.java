package io.github.depthmend.batch.internal.flags;

import io.github.depthmend.Options;
import io.github.depthmend.Preset;
import io.github.depthmend.Quantity;
import io.github.depthmend.batch.internal.plan.Destination;
import io.github.depthmend.batch.internal.plan.OutputFormat;
import io.github.depthmend.batch.internal.sources.PoseChoice;
import io.github.depthmend.batch.internal.storage.Storage;
import io.github.depthmend.batch.internal.workers.SteadyNoise;
import io.github.depthmend.frame.internal.flags.FrameFlags;
import io.github.depthmend.frame.internal.flags.PointCloudFlags;
import io.github.depthmend.frame.internal.flags.SideFiles;
import io.github.depthmend.frame.internal.output.Extra;
import io.github.depthmend.frame.internal.output.PointCloud;
import io.github.depthmend.frame.internal.text.BadInputException;
import io.github.depthmend.io.DepthFileException;
import io.github.depthmend.recordings.Trajectory;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that the batch command and the Spark job share. */
public final class BatchFlags {
  private static final int LARGEST_TRAJECTORY = 256 << 20;
  private static final String NO_POSES = "none";

  @Mixin final FolderFlags frames = new FolderFlags();
  @Mixin final RecordingFlags recording = new RecordingFlags();

  @Option(
      names = "--temporal",
      description = "Restore each folder or recording as a video, from its past frames too.")
  private boolean temporal;

  @Option(
      names = "--poses",
      paramLabel = "FILE",
      description = "The guide's trajectory in TUM's format, or none to ignore a recording's.")
  private @Nullable String poses;

  @Option(
      names = "--steady-noise",
      paramLabel = "SCOPE",
      arity = "0..1",
      fallbackValue = "all",
      description = "Hold one noise estimate for all frames, or for each folder: all or folder.")
  private SteadyNoise.Scope steadyNoise = SteadyNoise.Scope.OFF;

  @Option(
      names = "--keep-topics",
      description = "For --output FILE.mcap: carry the recording's other topics into the bag.")
  private boolean keepTopics;

  @Option(
      names = "--view",
      paramLabel = "FILE",
      description = "Also write a page that plays the first frames in 3D (.html).")
  private @Nullable Path view;

  @Mixin private final PointCloudFlags cloud = new PointCloudFlags();
  @Mixin final FrameFlags frame = new FrameFlags();

  /** Throws {@link BadInputException} if a flag is out of range, or contradicts another. */
  public void check() throws DepthFileException {
    Options options = frame.options();
    frames.check();
    recording.selection(frames.givenTolerance());
    if (recording.isGiven()) {
      frames.requireNoInputs();
    }
    if (frames.extras.wantsUncertainty()) {
      frame.requireUncertainty("--uncertainty");
    }
    if (temporal) {
      frame.requireUncertainty("--temporal");
    }
    if (steadyNoise != SteadyNoise.Scope.OFF
        && (options.preset() == Preset.PAPER || options.noise().isPresent())) {
      throw new BadInputException(
          "--steady-noise has no estimate to hold with --noise or --preset paper: drop it.");
    } else if (poses != null && !temporal && !recording.isGiven()) {
      throw new BadInputException("--poses carry a result to the next frame: add --temporal.");
    } else if (poses != null
        && !poses.equals(NO_POSES)
        && !frame.isCalibrated()
        && !recording.isGiven()) {
      throw new BadInputException(
          "--poses need the guide's camera: add --calibration, and --input-scale for the unit.");
    }
    cloud();
    frame.steps(new SideFiles());
  }

  /** The checks that depend on whether the output is a bag. */
  Destination destination(Storage storage) throws IOException {
    Destination destination = frames.destination(storage);
    if (!destination.isBag()) {
      if (keepTopics) {
        throw new BadInputException(
            "--keep-topics is for a bag: give --output FILE.mcap, which is no folder.");
      } else if (frames.extras.wantsUncertainty()
          && !destination.extras().containsKey(Extra.UNCERTAINTY)) {
        throw new BadInputException(
            "--uncertainty needs a folder, unless the output is a bag: name one.");
      }
    } else if (frame.hasOutputScale()
        || frames.format() != OutputFormat.AUTO
        || recording.writesColor()) {
      throw new BadInputException(
          "A bag holds depth in ROS's own units and encodings: drop --output-scale, --format and --write-color.");
    } else if (frame.options().quantity() == Quantity.DISPARITY && !frame.isCalibrated()) {
      throw new BadInputException(
          "A bag holds depth, not disparity: add --calibration and --baseline.");
    } else if (keepTopics && !recording.isGiven()) {
      throw new BadInputException("--keep-topics needs a bag to take them from: add --recording.");
    }
    return destination;
  }

  Optional<PointCloud> cloud() {
    return cloud.cloud(
        frame,
        frames.extras.folders().containsKey(Extra.POINT_CLOUD),
        view != null,
        recording.isGiven());
  }

  /** Where the page goes, if one is asked for. */
  public Optional<Path> view() {
    return Optional.ofNullable(view);
  }

  /** fx, fy, cx and cy, or null without the flag. */
  public double @Nullable [] intrinsics() {
    return cloud.intrinsics();
  }

  public boolean isTemporal() {
    return temporal;
  }

  public SteadyNoise.Scope steadyNoise() {
    return steadyNoise;
  }

  public boolean keepsTopics() {
    return keepTopics;
  }

  public boolean wantsUncertainty() {
    return frames.extras.wantsUncertainty();
  }

  public boolean wantsPictures() {
    return view != null || frames.extras.folders().containsKey(Extra.PREVIEW);
  }

  PoseChoice poses(SideFiles side) throws IOException {
    Trajectory trajectory = null;
    for (SideFiles.Content file : side.of("--poses")) {
      trajectory = Trajectory.ofTum(file.name(), file.bytes());
    }
    return new PoseChoice(poses != null, trajectory);
  }

  public SideFiles readSideFiles(Storage storage) throws IOException {
    check();
    return frame
        .readSideFiles(storage)
        .add("--poses", NO_POSES.equals(poses) ? null : poses, LARGEST_TRAJECTORY, storage);
  }
}
