package io.github.depthmend;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Immutable settings of a {@link DepthRestorer}. A value out of range is rejected at once with an
 * {@link IllegalArgumentException}; one that the preset does not use, when the restorer is created.
 */
public final class Options {
  /** Changed only between being copied and being handed to the constructor. */
  private static final class Values {
    Preset preset = Preset.ACCURATE;
    Backend backend = Backend.AUTO;
    InstructionSet instructionSet = InstructionSet.AUTO;
    OptionalInt threads = OptionalInt.empty();
    OptionalInt iterations = OptionalInt.empty();
    OptionalDouble solverTolerance = OptionalDouble.empty();
    MissingValues missingValues = MissingValues.standard();
    Quantity quantity = Quantity.DEPTH;
    OptionalDouble maxFillDistance = OptionalDouble.empty();
    OptionalDouble maxUncertainty = OptionalDouble.empty();
    Optional<Model> model = Optional.empty();
    OptionalDouble noise = OptionalDouble.empty();
    NoiseModel noiseModel = NoiseModel.AUTO;
    double smoothing = 1;
    PaperModel paperModel = PaperModel.printed();

    Values copy() {
      Values copy = new Values();
      copy.preset = preset;
      copy.backend = backend;
      copy.instructionSet = instructionSet;
      copy.threads = threads;
      copy.iterations = iterations;
      copy.solverTolerance = solverTolerance;
      copy.missingValues = missingValues;
      copy.quantity = quantity;
      copy.maxFillDistance = maxFillDistance;
      copy.maxUncertainty = maxUncertainty;
      copy.model = model;
      copy.noise = noise;
      copy.noiseModel = noiseModel;
      copy.smoothing = smoothing;
      copy.paperModel = paperModel;
      return copy;
    }
  }

  private final Values values;

  private Options(Values values) {
    this.values = values;
  }

  /**
   * {@return a preset's default options}
   *
   * @param preset the method
   */
  public static Options of(Preset preset) {
    Values values = new Values();
    values.preset = Objects.requireNonNull(preset, "preset");
    return new Options(values);
  }

  /** Checks the rules that span options, which callers may set in any order. */
  void requireConsistent() {
    if (preset() == Preset.PAPER) {
      require(
          noise().isEmpty() && noiseModel() == NoiseModel.AUTO && smoothing() == 1,
          "Noise, noise model and smoothing do not apply to the paper preset: set its alpha and"
              + " bandwidth instead.");
      require(
          maxUncertainty().isEmpty(),
          "The paper preset gives no uncertainty to limit: choose another preset.");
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

  private static void require(boolean condition, String message) {
    if (!condition) {
      throw new IllegalArgumentException(message);
    }
  }

  /** {@return the method} */
  public Preset preset() {
    return values.preset;
  }

  /** {@return the back end that is asked for} */
  public Backend backend() {
    return values.backend;
  }

  /**
   * {@return a copy that runs on this back end}
   *
   * @param backend by default {@link Backend#AUTO}
   */
  public Options withBackend(Backend backend) {
    return with(copy -> copy.backend = Objects.requireNonNull(backend, "backend"));
  }

  /** {@return the instruction set that is asked for} */
  public InstructionSet instructionSet() {
    return values.instructionSet;
  }

  /**
   * {@return a copy that forces an instruction set, and with it the native back end}
   *
   * @param instructionSet by default {@link InstructionSet#AUTO}
   */
  public Options withInstructionSet(InstructionSet instructionSet) {
    return with(
        copy -> copy.instructionSet = Objects.requireNonNull(instructionSet, "instructionSet"));
  }

  /** {@return the number of threads, or empty for every processor that the JVM sees} */
  public OptionalInt threads() {
    return values.threads;
  }

  /**
   * {@return a copy that uses this many threads; the result does not depend on it}
   *
   * @param threads from 1 to 1024
   */
  public Options withThreads(int threads) {
    return with(copy -> copy.threads = OptionalInt.of(Checks.within("threads", threads, 1, 1024)));
  }

  /** {@return the number of reweighting iterations, or empty for the preset's own rule} */
  public OptionalInt iterations() {
    return values.iterations;
  }

  /**
   * {@return a copy that runs exactly this many reweighting iterations on each grid}
   *
   * @param iterations from 1 to 10000
   */
  public Options withIterations(int iterations) {
    return with(
        copy ->
            copy.iterations = OptionalInt.of(Checks.within("iterations", iterations, 1, 10_000)));
  }

  /** {@return the solver's tolerance, or empty for the preset's own} */
  public OptionalDouble solverTolerance() {
    return values.solverTolerance;
  }

  /**
   * {@return a copy whose linear solves stop at this share of the residual that they start with}
   *
   * @param solverTolerance from 1e-12 to 0.99
   */
  public Options withSolverTolerance(double solverTolerance) {
    return with(
        copy ->
            copy.solverTolerance =
                OptionalDouble.of(Checks.within("solverTolerance", solverTolerance, 1e-12, 0.99)));
  }

  /** {@return which samples are holes} */
  public MissingValues missingValues() {
    return values.missingValues;
  }

  /**
   * {@return a copy with another rule for holes}
   *
   * @param missingValues by default {@link MissingValues#standard()}
   */
  public Options withMissingValues(MissingValues missingValues) {
    return with(
        copy -> copy.missingValues = Objects.requireNonNull(missingValues, "missingValues"));
  }

  /** {@return what the samples measure} */
  public Quantity quantity() {
    return values.quantity;
  }

  /**
   * {@return a copy for samples that measure this}
   *
   * @param quantity by default {@link Quantity#DEPTH}
   */
  public Options withQuantity(Quantity quantity) {
    return with(copy -> copy.quantity = Objects.requireNonNull(quantity, "quantity"));
  }

  /** {@return how far holes are filled, or empty for all the way} */
  public OptionalDouble maxFillDistance() {
    return values.maxFillDistance;
  }

  /**
   * {@return a copy that leaves NaN wherever the nearest valid sample is farther away than this}
   *
   * @param maxFillDistance in pixels of the result, 0 or more
   */
  public Options withMaxFillDistance(double maxFillDistance) {
    return with(
        copy ->
            copy.maxFillDistance =
                OptionalDouble.of(Checks.within("maxFillDistance", maxFillDistance, 0, 1e9)));
  }

  /** {@return the most uncertainty that a pixel may have, or empty for any} */
  public OptionalDouble maxUncertainty() {
    return values.maxUncertainty;
  }

  /**
   * {@return a copy that leaves NaN wherever {@link Restoration#uncertainty()} is above this; not
   * for {@link Preset#PAPER}}
   *
   * @param maxUncertainty in the samples' units, 0 or more
   */
  public Options withMaxUncertainty(double maxUncertainty) {
    Checks.within("maxUncertainty", maxUncertainty, 0, 1e30);
    return with(copy -> copy.maxUncertainty = OptionalDouble.of(maxUncertainty));
  }

  /** {@return the model, or empty for the preset's built-in one} */
  public Optional<Model> model() {
    return values.model;
  }

  /**
   * {@return a copy that uses another model}
   *
   * @param model one that was trained for this preset
   */
  public Options withModel(Model model) {
    return with(copy -> copy.model = Optional.of(Objects.requireNonNull(model, "model")));
  }

  /** {@return the noise level, or empty to estimate it from each frame} */
  public OptionalDouble noise() {
    return values.noise;
  }

  /**
   * {@return a copy with a known noise level; not for {@link Preset#PAPER}}
   *
   * @param noise the standard deviation at the median depth, in the samples' units
   */
  public Options withNoise(double noise) {
    return with(copy -> copy.noise = OptionalDouble.of(Checks.within("noise", noise, 0, 1e30)));
  }

  /** {@return how the noise is taken to change with depth} */
  public NoiseModel noiseModel() {
    return values.noiseModel;
  }

  /**
   * {@return a copy with a known noise model; not for {@link Preset#PAPER}}
   *
   * @param noiseModel by default {@link NoiseModel#AUTO}
   */
  public Options withNoiseModel(NoiseModel noiseModel) {
    return with(copy -> copy.noiseModel = Objects.requireNonNull(noiseModel, "noiseModel"));
  }

  /** {@return the amount of smoothing, relative to the preset's own} */
  public double smoothing() {
    return values.smoothing;
  }

  /**
   * {@return a copy that smooths more or less; not for {@link Preset#PAPER}}
   *
   * @param smoothing from 0.01 to 100; by default 1
   */
  public Options withSmoothing(double smoothing) {
    return with(copy -> copy.smoothing = Checks.within("smoothing", smoothing, 0.01, 100));
  }

  /** {@return the parameters of {@link Preset#PAPER}} */
  public PaperModel paperModel() {
    return values.paperModel;
  }

  /**
   * {@return a copy with other parameters for {@link Preset#PAPER}}
   *
   * @param paperModel by default {@link PaperModel#printed()}
   */
  public Options withPaperModel(PaperModel paperModel) {
    return with(copy -> copy.paperModel = Objects.requireNonNull(paperModel, "paperModel"));
  }

  private Options with(Consumer<Values> change) {
    Values copy = values.copy();
    change.accept(copy);
    return new Options(copy);
  }

  /** Every value by name: the one list behind equals, hashCode and toString. */
  private Map<String, Object> byName() {
    Map<String, Object> all = new LinkedHashMap<>();
    all.put("preset", values.preset);
    all.put("backend", values.backend);
    all.put("instructionSet", values.instructionSet);
    all.put("threads", values.threads);
    all.put("iterations", values.iterations);
    all.put("solverTolerance", values.solverTolerance);
    all.put("missingValues", values.missingValues);
    all.put("quantity", values.quantity);
    all.put("maxFillDistance", values.maxFillDistance);
    all.put("noise", values.noise);
    all.put("noiseModel", values.noiseModel);
    all.put("smoothing", values.smoothing);
    all.put("paperModel", values.paperModel);
    // Only if set: batch's resume records hold a checksum of this text, and must stay valid.
    values.maxUncertainty.ifPresent(limit -> all.put("maxUncertainty", limit));
    values.model.ifPresent(model -> all.put("model", model));
    return all;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Options that && byName().equals(that.byName());
  }

  @Override
  public int hashCode() {
    return byName().hashCode();
  }

  @Override
  public String toString() {
    return "Options" + byName();
  }
}
