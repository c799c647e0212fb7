package io.github.depthmend;

import io.github.depthmend.internal.Solution;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** How a restoration went. It holds no pixels, so it is cheap to keep. */
public final class Summary {
  private final Preset preset;
  private final @Nullable InstructionSet instructionSet;
  private final int threads;
  private final int iterations;
  private final int solverSteps;
  private final StopReason stopReason;
  private final NoiseModel noiseModel;
  private final double noise;
  private final double assemblySeconds;
  private final double solverSeconds;
  private final FramePipeline.Findings findings;
  private final double totalSeconds;

  Summary(Preset preset, Solution solution, FramePipeline.Findings findings, double totalSeconds) {
    this.preset = preset;
    this.instructionSet = solution.instructionSet();
    this.threads = solution.threads();
    this.iterations = solution.iterations();
    this.solverSteps = solution.solverSteps();
    this.stopReason = solution.stopReason();
    this.noiseModel = solution.noiseModel();
    this.noise = solution.noise();
    this.assemblySeconds = solution.assemblySeconds();
    this.solverSeconds = solution.solverSeconds();
    this.findings = findings;
    this.totalSeconds = totalSeconds;
  }

  /** {@return the method that ran} */
  public Preset preset() {
    return preset;
  }

  /** {@return the back end that ran; never {@link Backend#AUTO}} */
  public Backend backend() {
    return instructionSet == null ? Backend.JAVA : Backend.NATIVE;
  }

  /** {@return the instruction set that ran, or empty for the Java back end} */
  public Optional<InstructionSet> instructionSet() {
    return Optional.ofNullable(instructionSet);
  }

  /**
   * {@return the number of threads that ran, which are fewer than were asked for if the system had
   * no more}
   */
  public int threads() {
    return threads;
  }

  /** {@return the reweighting iterations, over all grids} */
  public int iterations() {
    return iterations;
  }

  /** {@return the rounds of sweeps and the conjugate gradient steps, over all solves} */
  public int solverSteps() {
    return solverSteps;
  }

  /** {@return why iterating stopped} */
  public StopReason stopReason() {
    return stopReason;
  }

  /**
   * {@return the noise level that was estimated or given, or empty for the paper preset} Passing it
   * and the model to {@link Options} holds the smoothing steady over a sequence.
   */
  public OptionalDouble noise() {
    return Double.isNaN(noise) ? OptionalDouble.empty() : OptionalDouble.of(noise);
  }

  /** {@return the noise model that was chosen or given, or empty for the paper preset} */
  public Optional<NoiseModel> noiseModel() {
    return noiseModel == NoiseModel.AUTO ? Optional.empty() : Optional.of(noiseModel);
  }

  /** {@return the share of the input's samples that were missing, from 0 to 1} */
  public double missingShare() {
    return findings.missingShare();
  }

  /**
   * {@return the share of the result, from 0 to 1, that is a guess} It was not measured, and the
   * surfaces around it do not bear it out. {@link Keep#TRUSTED} leaves it as holes, but no such
   * option changes the figure. What lies outside a {@link Rig}'s field of view does not count,
   * unless it is filled.
   */
  public double guessedShare() {
    return findings.guessedShare();
  }

  /**
   * {@return the value that was taken for no measurement without being named as missing, if any}
   * That is the largest one, if it is 65535 or 65504 and well above the rest, or a far plane. A
   * valid range with an upper end turns this guess off.
   */
  public OptionalDouble assumedMarker() {
    double marker = findings.marker();
    return Double.isNaN(marker) ? OptionalDouble.empty() : OptionalDouble.of(marker);
  }

  /**
   * {@return the shift that registration left, or empty if there was none or too few edges to tell}
   */
  public Optional<EdgeShift> shift() {
    return findings.shift();
  }

  /** {@return the shift that {@link Options#correctsShift()} took out, if any} */
  public Optional<EdgeShift> correctedShift() {
    return findings.correction();
  }

  /** {@return the time spent on registration and its check} */
  public double registrationSeconds() {
    return findings.registrationSeconds();
  }

  /** {@return the time spent on weights and the bandwidth, networks included} */
  public double assemblySeconds() {
    return assemblySeconds;
  }

  /** {@return the time spent in linear solves} */
  public double solverSeconds() {
    return solverSeconds;
  }

  /** {@return the time of the whole call} */
  public double totalSeconds() {
    return totalSeconds;
  }

  @Override
  public String toString() {
    String backend = instructionSet == null ? "Java" : "native " + instructionSet;
    return String.format(
        Locale.ROOT,
        "%s preset, %s, %d thread%s: %d iteration%s in %.3f s%s",
        preset.name().toLowerCase(Locale.ROOT),
        backend,
        threads,
        threads == 1 ? "" : "s",
        iterations,
        iterations == 1 ? "" : "s",
        totalSeconds,
        Double.isNaN(noise) ? "" : String.format(Locale.ROOT, ", noise %.3g", noise));
  }
}
