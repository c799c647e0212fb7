package io.github.depthmend.frame;

import io.github.depthmend.Backend;
import io.github.depthmend.InstructionSet;
import io.github.depthmend.NativeSupport;
import io.github.depthmend.NoiseModel;
import io.github.depthmend.Options;
import io.github.depthmend.Preset;
import io.github.depthmend.Quantity;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** A flag for each of the library's {@link Options}. */
public final class RestorationFlags {
  @Option(
      names = "--preset",
      paramLabel = "NAME",
      description = "accurate (default), fast or paper.")
  private Preset preset = Preset.ACCURATE;

  @Mixin private final SampleFlags samples = new SampleFlags();

  @Option(
      names = "--noise",
      paramLabel = "SIGMA",
      description =
          "The noise at the median depth, in the depth file's units (default: estimated).")
  private @Nullable Double noise;

  @Option(
      names = "--noise-model",
      paramLabel = "MODEL",
      description = "auto (default), constant, or quadratic in depth.")
  private @Nullable NoiseModel noiseModel;

  @Option(
      names = "--smoothing",
      paramLabel = "FACTOR",
      description = "More or less smoothing (default: 1).")
  private @Nullable Double smoothing;

  @Option(
      names = "--max-fill-distance",
      paramLabel = "PIXELS",
      description = "Leave a hole where the nearest sample is farther away (default: fill all).")
  private @Nullable Double maxFillDistance;

  @Option(
      names = "--max-uncertainty",
      paramLabel = "BOUND",
      description = "Leave a hole where the uncertainty is larger, in the depth file's units.")
  private @Nullable Double maxUncertainty;

  @Option(
      names = "--model",
      paramLabel = "FILE",
      description = "Use this model in place of the preset's built-in one.")
  private @Nullable String model;

  @Option(
      names = "--iterations",
      paramLabel = "N",
      description = "Run exactly N iterations on each grid.")
  private @Nullable Integer iterations;

  @Option(
      names = "--solver-tolerance",
      paramLabel = "T",
      description = "End each linear solve at this share of its starting residual.")
  private @Nullable Double solverTolerance;

  @Option(names = "--backend", paramLabel = "NAME", description = "auto (default), native or java.")
  private @Nullable Backend backend;

  @Option(
      names = "--instruction-set",
      paramLabel = "NAME",
      description = "auto (default), baseline, avx2, avx512 or neon.")
  private @Nullable InstructionSet instructionSet;

  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "Threads to use (default: one for each processor).")
  private @Nullable Integer threads;

  @ArgGroup(
      validate = false,
      heading = "%nFor --preset paper, where a level is 1/255 of the full range:%n")
  private PaperFlags paper = new PaperFlags();

  /** Throws {@link BadInputException} if a flag is out of range, or contradicts another. */
  public Options options() {
    Options tuned =
        new Settings<>(Options.of(preset))
            .set("--noise", noise, Options::withNoise)
            .set("--noise-model", noiseModel, Options::withNoiseModel)
            .set("--smoothing", smoothing, Options::withSmoothing)
            .getIf(
                preset != Preset.PAPER,
                "does not apply to --preset paper: use --alpha and --bandwidth instead.");
    if (maxUncertainty != null) {
      requireUncertainty("--max-uncertainty");
    }
    if (model != null && preset == Preset.PAPER) {
      throw new BadInputException("--model does not apply to --preset paper: drop one of them.");
    }
    Options options =
        new Settings<>(tuned)
            .set("--max-uncertainty", maxUncertainty, Options::withMaxUncertainty)
            .set("--max-fill-distance", maxFillDistance, Options::withMaxFillDistance)
            .set("--iterations", iterations, Options::withIterations)
            .set("--solver-tolerance", solverTolerance, Options::withSolverTolerance)
            .set("--backend", backend, Options::withBackend)
            .set("--instruction-set", instructionSet, Options::withInstructionSet)
            .set("--threads", threads, Options::withThreads)
            .get()
            .withQuantity(samples.quantity())
            .withMissingValues(samples.missingValues())
            .withPaperModel(paper.model(preset));
    if (options.quantity() == Quantity.DISPARITY && options.noiseModel() == NoiseModel.QUADRATIC) {
      throw new BadInputException(
          "--noise-model quadratic applies to depth: drop it, or drop --disparity.");
    }
    checkInstructionSet(options);
    return options;
  }

  /** Throws {@link BadInputException}, naming the flag, if the preset gives no uncertainty. */
  public void requireUncertainty(String flag) {
    if (preset == Preset.PAPER) {
      throw new BadInputException(
          flag + " does not apply to --preset paper, which has no uncertainty: drop one of them.");
    }
  }

  /** Null without {@code --model}. {@link #options} leaves it out, as only a caller can read it. */
  public @Nullable ModelFile readModel(ModelFile.Source source) throws IOException {
    return model == null ? null : new ModelFile(model, source.read(model));
  }

  private static void checkInstructionSet(Options options) {
    InstructionSet forced = options.instructionSet();
    if (forced == InstructionSet.AUTO) {
      return;
    }
    if (options.backend() == Backend.JAVA) {
      throw new BadInputException(
          "--instruction-set applies to native code: drop it, or drop --backend java.");
    }
    if (NativeSupport.isAvailable() && !NativeSupport.instructionSets().contains(forced)) {
      throw new BadInputException(
          "This processor cannot run --instruction-set %s: choose from %s."
              .formatted(Text.of(forced), Text.list(NativeSupport.instructionSets())));
    }
  }
}
