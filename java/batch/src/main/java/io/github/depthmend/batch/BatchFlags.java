package io.github.depthmend.batch;

import io.github.depthmend.Options;
import io.github.depthmend.Preset;
import io.github.depthmend.ResultPlane;
import io.github.depthmend.batch.plan.PlanFlags;
import io.github.depthmend.frame.BadInputException;
import io.github.depthmend.frame.FileFlags;
import io.github.depthmend.frame.FrameSteps;
import io.github.depthmend.frame.ModelFile;
import io.github.depthmend.frame.RestorationFlags;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that the batch command and the Spark job share. */
public final class BatchFlags {
  @Mixin private final PlanFlags frames = new PlanFlags();

  @Option(
      names = "--steady-noise",
      paramLabel = "SCOPE",
      arity = "0..1",
      fallbackValue = "all",
      description = "Hold one noise estimate for all frames, or for each folder: all or folder.")
  private SteadyNoise.Scope steadyNoise = SteadyNoise.Scope.OFF;

  @Mixin private final FileFlags files = new FileFlags();
  @Mixin private final RestorationFlags restoration = new RestorationFlags();

  public PlanFlags frames() {
    return frames;
  }

  public SteadyNoise.Scope steadyNoise() {
    return steadyNoise;
  }

  public @Nullable ModelFile readModel(ModelFile.Source source) throws IOException {
    return restoration.readModel(source);
  }

  /** Throws {@link BadInputException} if a flag is out of range, or contradicts another. */
  public FrameSteps steps(@Nullable ModelFile model) {
    FrameSteps steps = FrameSteps.of(restoration, files, model);
    if (frames.planeFolders().containsKey(ResultPlane.UNCERTAINTY)) {
      restoration.requireUncertainty("--uncertainty");
    }
    Options options = steps.options();
    if (steadyNoise != SteadyNoise.Scope.OFF
        && (options.preset() == Preset.PAPER || options.noise().isPresent())) {
      throw new BadInputException(
          "--steady-noise has no estimate to hold with --noise or --preset paper: drop it.");
    }
    return steps;
  }
}
