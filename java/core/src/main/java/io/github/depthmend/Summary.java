package io.github.depthmend;

import io.github.depthmend.internal.Effort;
import io.github.depthmend.internal.Findings;
import io.github.depthmend.internal.Isa;
import io.github.depthmend.internal.Outcome;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** How a restoration went. It holds no pixels, so it is cheap to keep. */
public final class Summary {
  private final Preset preset;
  private final @Nullable InstructionSet instructionSet;
  private final int threads;
  private final Effort effort;
  private final Findings findings;
  private final double totalSeconds;

  Summary(Preset preset, Outcome outcome, double totalSeconds) {
    this.preset = preset;
    Isa isa = outcome.isa();
    this.instructionSet = isa == null ? null : Translation.twin(isa, InstructionSet.class);
    this.threads = outcome.threads();
    this.effort = outcome.effort();
    this.findings = outcome.findings();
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
    return effort.iterations();
  }

  /** {@return the rounds of sweeps and the conjugate gradient steps, over all solves} */
  public int solverSteps() {
    return effort.solverSteps();
  }

  /** {@return why iterating stopped} */
  public StopReason stopReason() {
    return Translation.twin(effort.stop(), StopReason.class);
  }

  /**
   * {@return the noise level that was estimated or given, or empty for the paper preset} Passing it
   * and the model to {@link Options} holds the smoothing steady over a sequence.
   */
  public OptionalDouble noise() {
    double noise = effort.noise();
    return Double.isNaN(noise) ? OptionalDouble.empty() : OptionalDouble.of(noise);
  }

  /** {@return the noise model that was chosen or given, or empty for the paper preset} */
  public Optional<NoiseModel> noiseModel() {
    NoiseModel noiseModel = Translation.twin(effort.noiseModel(), NoiseModel.class);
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
    return findings.shift().map(EdgeShift::new);
  }

  /** {@return the shift that {@link Options#correctsShift()} took out, if any} */
  public Optional<EdgeShift> correctedShift() {
    return findings.correction().map(EdgeShift::new);
  }

  /** {@return the time spent on registration and its check} */
  public double registrationSeconds() {
    return findings.registrationSeconds();
  }

  /** {@return the time spent on weights and the bandwidth, networks included} */
  public double assemblySeconds() {
    return effort.assemblySeconds();
  }

  /** {@return the time spent in linear solves} */
  public double solverSeconds() {
    return effort.solverSeconds();
  }

  /** {@return the time of the whole call} */
  public double totalSeconds() {
    return totalSeconds;
  }

  @Override
  public String toString() {
    int iterations = effort.iterations();
    double noise = effort.noise();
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
