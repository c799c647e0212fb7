package io.github.depthmend.frame.internal.flags;

import io.github.depthmend.Backend;
import io.github.depthmend.InstructionSet;
import io.github.depthmend.Keep;
import io.github.depthmend.NativeSupport;
import io.github.depthmend.NoiseModel;
import io.github.depthmend.Options;
import io.github.depthmend.Preset;
import io.github.depthmend.Quantity;
import io.github.depthmend.Solver;
import io.github.depthmend.frame.internal.text.BadInputException;
import io.github.depthmend.frame.internal.text.Text;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** A flag for each of the library's {@link Options}. */
final class RestorationFlags {
  @Option(
      names = "--preset",
      paramLabel = "NAME",
      description = "accurate (default), fast or paper.")
  private Preset preset = Preset.ACCURATE;

  @Mixin private final SampleFlags samples = new SampleFlags();

  private final PaperFlags paper = new PaperFlags();
  private final FlagTable<Options> table =
      new FlagTable<Options>()
          .add(
              "--noise SIGMA",
              Double.class,
              Options::withNoise,
              "The noise at the median depth, in the depth file's units (default: estimated).")
          .add(
              "--noise-model MODEL",
              NoiseModel.class,
              Options::withNoiseModel,
              "auto (default), constant, or quadratic in depth.")
          .add(
              "--smoothing FACTOR",
              Double.class,
              Options::withSmoothing,
              "More or less smoothing (default: 1).")
          .add(
              "--keep WHICH",
              Keep.class,
              Options::withKeep,
              "all (default), or trusted: leave holes for guesses and flying pixels.")
          .add(
              "--max-fill-distance PIXELS",
              Double.class,
              Options::withMaxFillDistance,
              "Leave a hole where the nearest sample is farther away (default: fill all).")
          .add(
              "--max-uncertainty BOUND",
              Double.class,
              Options::withMaxUncertainty,
              "Leave a hole where the uncertainty is larger, in the depth file's units.")
          .add(
              "--fill-outside",
              Boolean.class,
              Options::withFillOutside,
              "With a calibration: also fill what the depth sensor cannot see.")
          .add(
              "--correct-shift",
              Boolean.class,
              Options::withCorrectShift,
              "With a calibration: take out a small shift between the edges.")
          .add(
              "--iterations N",
              Integer.class,
              Options::withIterations,
              "Run exactly N iterations on each grid.")
          .add(
              "--solver NAME",
              Solver.class,
              Options::withSolver,
              "For --preset paper: eigen (default) or fused.")
          .add(
              "--solver-tolerance T",
              Double.class,
              Options::withSolverTolerance,
              "End each linear solve at this share of its starting residual.")
          .add(
              "--backend NAME",
              Backend.class,
              Options::withBackend,
              "auto (default), native or java.")
          .add(
              "--instruction-set NAME",
              InstructionSet.class,
              Options::withInstructionSet,
              "auto (default), baseline, avx2, avx512 or neon.")
          .add(
              "--threads N",
              Integer.class,
              Options::withThreads,
              "Threads to use (default: OMP_NUM_THREADS, or one for each processor).");

  @Spec
  void declare(CommandSpec command) {
    table.flags().forEach(command::addOption);
    command.addArgGroup(paper.group());
  }

  /** Throws {@link BadInputException} if a flag is out of range, or contradicts another. */
  Options options() {
    Options options =
        table
            .applyTo(Options.of(preset))
            .withQuantity(samples.quantity())
            .withMissingValues(samples.missingValues())
            .withPaperModel(paper.model(preset));
    for (String flag : table.given()) {
      if (preset == Preset.PAPER && flag.matches("--noise.*|--smoothing")) {
        throw new BadInputException(
            flag + " does not apply to --preset paper: use --alpha and --bandwidth instead.");
      }
    }
    if (options.maxUncertainty().isPresent()) {
      requireUncertainty("--max-uncertainty");
    }
    if (options.quantity() == Quantity.DISPARITY && options.noiseModel() == NoiseModel.QUADRATIC) {
      throw new BadInputException(
          "--noise-model quadratic applies to depth: drop it, or drop --disparity.");
    }
    checkInstructionSet(options);
    return options;
  }

  List<String> warnings(boolean calibrated) {
    Options options = options();
    return Stream.of(
            paper.idle(options),
            table.idle(preset != Preset.PAPER, "without --preset paper", "--solver"),
            table.idle(
                preset == Preset.PAPER && options.backend() == Backend.JAVA,
                "with --backend java",
                "--solver"),
            table.idle(!calibrated, "without --calibration", "--fill-outside", "--correct-shift"))
        .flatMap(warnings -> warnings)
        .toList();
  }

  void requireUncertainty(String flag) {
    if (preset == Preset.PAPER) {
      throw new BadInputException(
          flag + " does not apply to --preset paper, which has no uncertainty: drop one of them.");
    }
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
