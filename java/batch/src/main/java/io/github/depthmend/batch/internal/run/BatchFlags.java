package io.github.depthmend.batch.internal.run;

import io.github.depthmend.Options;
import io.github.depthmend.Preset;
import io.github.depthmend.batch.internal.frame.BadInputException;
import io.github.depthmend.batch.internal.frame.FrameFlags;
import io.github.depthmend.batch.internal.frame.SideFiles;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that the batch command and the Spark job share. */
public final class BatchFlags {
  private static final int LARGEST_TRAJECTORY = 256 << 20;
  private static final String NO_POSES = "none";

  @Mixin final PlanFlags frames = new PlanFlags();
  @Mixin final RecordingFlags recording = new RecordingFlags();

  @Option(
      names = "--temporal",
      description = "Restore each folder or recording as a video, from its past frames too.")
  boolean temporal;

  @Option(
      names = "--poses",
      paramLabel = "FILE",
      description =
          "For --temporal: the guide's trajectory in TUM's format, or none to ignore a recording's.")
  private @Nullable String poses;

  @Option(
      names = "--steady-noise",
      paramLabel = "SCOPE",
      arity = "0..1",
      fallbackValue = "all",
      description = "Hold one noise estimate for all frames, or for each folder: all or folder.")
  SteadyNoise.Scope steadyNoise = SteadyNoise.Scope.OFF;

  @Mixin final FrameFlags frame = new FrameFlags();

  /** Throws {@link BadInputException} if a flag is out of range, or contradicts another. */
  void check() {
    Options options = frame.options();
    recording.selection(frames.tolerance());
    if (recording.isGiven()) {
      frames.requireNoInputs();
    }
    if (!frames.destination().planes().isEmpty()) {
      frame.requireUncertainty("--uncertainty");
    }
    if (temporal) {
      frame.requireUncertainty("--temporal");
    }
    if (steadyNoise != SteadyNoise.Scope.OFF
        && (options.preset() == Preset.PAPER || options.noise().isPresent())) {
      throw new BadInputException(
          "--steady-noise has no estimate to hold with --noise or --preset paper: drop it.");
    } else if (poses != null && !temporal) {
      throw new BadInputException("--poses carry a result to the next frame: add --temporal.");
    } else if (poses != null
        && !poses.equals(NO_POSES)
        && !frame.isCalibrated()
        && !recording.isGiven()) {
      throw new BadInputException(
          "--poses need the guide's camera: add --calibration, and --input-scale for the unit.");
    } else if (frame.spareBaseline() != null) {
      throw new BadInputException(
          "--baseline is for registering disparities: add --calibration, or drop it.");
    }
  }

  boolean replacesPoses() {
    return poses != null;
  }

  SideFiles readSideFiles(Storage storage) throws IOException {
    check();
    return frame
        .readSideFiles(storage)
        .add("--poses", NO_POSES.equals(poses) ? null : poses, LARGEST_TRAJECTORY, storage);
  }
}
