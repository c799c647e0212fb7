package io.github.depthmend;

import io.github.depthmend.internal.Method;
import io.github.depthmend.internal.model.Networks;
import io.github.depthmend.internal.validation.Checks;
import io.github.depthmend.internal.validation.Settings;
import io.github.depthmend.internal.validation.Settings.Setting;
import java.util.HexFormat;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * Immutable settings of a {@link DepthRestorer}. A value out of range is rejected at once with an
 * {@link IllegalArgumentException}; one that the preset does not use, when the restorer is created.
 */
public final class Options {
  private static final Settings.Schema ALL = new Settings.Schema(13);
  private static final Setting<Preset> PRESET = ALL.any("preset", Preset.ACCURATE);
  private static final Setting<Backend> BACKEND = ALL.any("backend", Backend.AUTO);
  private static final Setting<InstructionSet> INSTRUCTION_SET =
      ALL.any("instructionSet", InstructionSet.AUTO);
  private static final Setting<OptionalInt> THREADS = ALL.optionalWhole("threads", 1, 1024);
  private static final Setting<OptionalInt> ITERATIONS = ALL.optionalWhole("iterations", 1, 10_000);
  private static final Setting<OptionalDouble> SOLVER_TOLERANCE =
      ALL.optionalNumber("solverTolerance", 1e-12, 0.99);
  private static final Setting<MissingValues> MISSING_VALUES =
      ALL.any("missingValues", MissingValues.standard());
  private static final Setting<Quantity> QUANTITY = ALL.any("quantity", Quantity.DEPTH);
  private static final Setting<OptionalDouble> MAX_FILL_DISTANCE =
      ALL.optionalNumber("maxFillDistance", 0, 1e9);
  private static final Setting<OptionalDouble> NOISE = ALL.optionalNumber("noise", 0, 1e30);
  private static final Setting<NoiseModel> NOISE_MODEL = ALL.any("noiseModel", NoiseModel.AUTO);
  private static final Setting<Double> SMOOTHING = ALL.number("smoothing", 1, 0.01, 100);
  private static final Setting<PaperModel> PAPER_MODEL =
      ALL.any("paperModel", PaperModel.printed());
  private static final Setting<OptionalDouble> MAX_UNCERTAINTY =
      ALL.optionalNumber("maxUncertainty", 0, 1e30);
  private static final Setting<Optional<Model>> MODEL = ALL.any("model", Optional.empty());
  private static final Setting<Solver> SOLVER = ALL.any("solver", Solver.EIGEN);
  private static final Setting<Boolean> FILL_OUTSIDE = ALL.any("fillOutside", false);
  private static final Setting<Boolean> CORRECT_SHIFT = ALL.any("correctShift", false);
  private static final Setting<Keep> KEEP = ALL.any("keep", Keep.ALL);

  private final Settings values;

  private Options(Settings values) {
    this.values = values;
  }

  /**
   * {@return a preset's default options}
   *
   * @param preset the method
   */
  public static Options of(Preset preset) {
    return new Options(ALL.defaults().with(PRESET, preset));
  }

  /** Checks the rules that span options, which callers may set in any order. */
  void requireConsistent() {
    if (preset() == Preset.PAPER) {
      require(
          noise().isEmpty() && noiseModel() == NoiseModel.AUTO && smoothing() == 1,
          "Noise, noise model and smoothing do not apply to the paper preset: set its alpha and"
              + " bandwidth instead.");
      maxUncertainty().ifPresent(limit -> requireUncertainty());
      Checks.within(
          "bandwidthSmoothness * bandwidthStep",
          paperModel().bandwidthSmoothness() * paperModel().bandwidthStep(),
          0,
          0.25);
    } else {
      require(
          paperModel().equals(PaperModel.printed()),
          "The paper's model parameters apply only to the paper preset: choose it, or set the"
              + " smoothing instead.");
    }
    model()
        .ifPresent(
            model ->
                require(
                    model.preset() == preset(),
                    "The model is for the preset %s, not %s.".formatted(model.preset(), preset())));
    require(
        backend() != Backend.JAVA || instructionSet() == InstructionSet.AUTO,
        "An instruction set applies only to the native back end.");
    require(
        quantity() == Quantity.DEPTH || noiseModel() != NoiseModel.QUADRATIC,
        "The quadratic noise model applies to depth, not to disparity.");
  }

  void requireUncertainty() {
    require(
        preset() != Preset.PAPER, "The paper preset gives no uncertainty: choose another preset.");
  }

  private static void require(boolean condition, String message) {
    if (!condition) {
      throw new IllegalArgumentException(message);
    }
  }

  /** {@return the method} */
  public Preset preset() {
    return values.get(PRESET);
  }

  /** {@return the back end that is asked for} */
  public Backend backend() {
    return values.get(BACKEND);
  }

  /**
   * {@return a copy that runs on this back end}
   *
   * @param backend by default {@link Backend#AUTO}
   */
  public Options withBackend(Backend backend) {
    return with(BACKEND, backend);
  }

  /** {@return the instruction set that is asked for} */
  public InstructionSet instructionSet() {
    return values.get(INSTRUCTION_SET);
  }

  /**
   * {@return a copy that forces an instruction set, and with it the native back end}
   *
   * @param instructionSet by default {@link InstructionSet#AUTO}
   */
  public Options withInstructionSet(InstructionSet instructionSet) {
    return with(INSTRUCTION_SET, instructionSet);
  }

  /** {@return the number of threads, or empty for {@link NativeSupport#defaultThreads()}} */
  public OptionalInt threads() {
    return values.get(THREADS);
  }

  /**
   * {@return a copy that uses this many threads; the result does not depend on it}
   *
   * @param threads from 1 to 1024
   */
  public Options withThreads(int threads) {
    return with(THREADS, OptionalInt.of(threads));
  }

  /** {@return the number of reweighting iterations, or empty for the preset's own rule} */
  public OptionalInt iterations() {
    return values.get(ITERATIONS);
  }

  /**
   * {@return a copy that runs exactly this many reweighting iterations on each grid}
   *
   * @param iterations from 1 to 10000
   */
  public Options withIterations(int iterations) {
    return with(ITERATIONS, OptionalInt.of(iterations));
  }

  /** {@return the solver's tolerance, or empty for the preset's own} */
  public OptionalDouble solverTolerance() {
    return values.get(SOLVER_TOLERANCE);
  }

  /**
   * {@return a copy whose linear solves stop at this share of the residual that they start with}
   *
   * @param solverTolerance from 1e-12 to 0.99
   */
  public Options withSolverTolerance(double solverTolerance) {
    return with(SOLVER_TOLERANCE, OptionalDouble.of(solverTolerance));
  }

  /** {@return which samples are holes} */
  public MissingValues missingValues() {
    return values.get(MISSING_VALUES);
  }

  /**
   * {@return a copy with another rule for holes}
   *
   * @param missingValues by default {@link MissingValues#standard()}
   */
  public Options withMissingValues(MissingValues missingValues) {
    return with(MISSING_VALUES, missingValues);
  }

  /** {@return what the samples measure} */
  public Quantity quantity() {
    return values.get(QUANTITY);
  }

  /**
   * {@return a copy for samples that measure this}
   *
   * @param quantity by default {@link Quantity#DEPTH}
   */
  public Options withQuantity(Quantity quantity) {
    return with(QUANTITY, quantity);
  }

  /** {@return which pixels of a result have a value} */
  public Keep keep() {
    return values.get(KEEP);
  }

  /**
   * {@return a copy that leaves NaN in the other pixels}
   *
   * @param keep by default {@link Keep#ALL}
   */
  public Options withKeep(Keep keep) {
    return with(KEEP, keep);
  }

  /** {@return how far holes are filled, or empty for all the way} */
  public OptionalDouble maxFillDistance() {
    return values.get(MAX_FILL_DISTANCE);
  }

  /**
   * {@return a copy that leaves NaN wherever the nearest valid sample is farther away than this}
   *
   * @param maxFillDistance in pixels of the result, 0 or more
   */
  public Options withMaxFillDistance(double maxFillDistance) {
    return with(MAX_FILL_DISTANCE, OptionalDouble.of(maxFillDistance));
  }

  /** {@return the most uncertainty that a pixel may have, or empty for any} */
  public OptionalDouble maxUncertainty() {
    return values.get(MAX_UNCERTAINTY);
  }

  /**
   * {@return a copy that leaves NaN wherever {@link Restoration#uncertainty()} is above this; not
   * for {@link Preset#PAPER}}
   *
   * @param maxUncertainty in the samples' units, 0 or more
   */
  public Options withMaxUncertainty(double maxUncertainty) {
    return with(MAX_UNCERTAINTY, OptionalDouble.of(maxUncertainty));
  }

  /** {@return the model, or empty for the preset's built-in one} */
  public Optional<Model> model() {
    return values.get(MODEL);
  }

  /**
   * {@return a copy that uses another model}
   *
   * @param model one that was trained for this preset
   */
  public Options withModel(Model model) {
    return with(MODEL, Optional.of(model));
  }

  /**
   * {@return eight hexadecimal digits that tell which weights are used: the CRC-32 of {@link
   * #model()}, or of the built-in one} Store it with results, since a new version may bring new
   * weights. For {@link Preset#PAPER} it is that of {@link Preset#ACCURATE}, which fills its holes.
   */
  public String modelChecksum() {
    Method learned = preset() == Preset.FAST ? Method.FAST : Method.ACCURATE;
    int checksum =
        model().map(Model::checksum).orElseGet(() -> Networks.builtIn(learned).checksum());
    return HexFormat.of().toHexDigits(checksum);
  }

  /** {@return the noise level, or empty to estimate it from each frame} */
  public OptionalDouble noise() {
    return values.get(NOISE);
  }

  /**
   * {@return a copy with a known noise level; not for {@link Preset#PAPER}}
   *
   * @param noise the standard deviation at the median depth, in the samples' units
   */
  public Options withNoise(double noise) {
    return with(NOISE, OptionalDouble.of(noise));
  }

  /** {@return how the noise is taken to change with depth} */
  public NoiseModel noiseModel() {
    return values.get(NOISE_MODEL);
  }

  /**
   * {@return a copy with a known noise model; not for {@link Preset#PAPER}}
   *
   * @param noiseModel by default {@link NoiseModel#AUTO}
   */
  public Options withNoiseModel(NoiseModel noiseModel) {
    return with(NOISE_MODEL, noiseModel);
  }

  /** {@return the amount of smoothing, relative to the preset's own} */
  public double smoothing() {
    return values.get(SMOOTHING);
  }

  /**
   * {@return a copy that smooths more or less; not for {@link Preset#PAPER}}
   *
   * @param smoothing from 0.01 to 100; by default 1
   */
  public Options withSmoothing(double smoothing) {
    return with(SMOOTHING, smoothing);
  }

  /** {@return the parameters of {@link Preset#PAPER}} */
  public PaperModel paperModel() {
    return values.get(PAPER_MODEL);
  }

  /**
   * {@return a copy with other parameters for {@link Preset#PAPER}}
   *
   * @param paperModel by default {@link PaperModel#printed()}
   */
  public Options withPaperModel(PaperModel paperModel) {
    return with(PAPER_MODEL, paperModel);
  }

  /** {@return the solver of {@link Preset#PAPER}} */
  public Solver solver() {
    return values.get(SOLVER);
  }

  /**
   * {@return a copy with another solver for {@link Preset#PAPER}}
   *
   * @param solver by default {@link Solver#EIGEN}
   */
  public Options withSolver(Solver solver) {
    return with(SOLVER, solver);
  }

  /** {@return whether a frame with a {@link Rig} is filled outside its sensor's field of view} */
  public boolean fillsOutside() {
    return values.get(FILL_OUTSIDE);
  }

  /**
   * {@return a copy that guesses a depth where a rig's sensor cannot see, or leaves NaN there}
   *
   * @param fill by default false
   */
  public Options withFillOutside(boolean fill) {
    return with(FILL_OUTSIDE, fill);
  }

  /** {@return whether registration takes out a small {@link EdgeShift}} */
  public boolean correctsShift() {
    return values.get(CORRECT_SHIFT);
  }

  /**
   * {@return a copy that corrects each frame's shift, if that is clear and under 2% of its width}
   *
   * @param correct by default false
   */
  public Options withCorrectShift(boolean correct) {
    return with(CORRECT_SHIFT, correct);
  }

  private <T> Options with(Setting<T> key, T value) {
    return new Options(values.with(key, value));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Options that && values.equals(that.values);
  }

  @Override
  public int hashCode() {
    return values.hashCode();
  }

  @Override
  public String toString() {
    return "Options" + values;
  }
}
