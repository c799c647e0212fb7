package io.github.depthmend.internal;

import java.util.Objects;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * The API's options that a method reads.
 *
 * @param model a file's content, or null for the built-in one
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record MethodOptions(
    Method method,
    byte @Nullable [] model,
    Isa isa,
    int threads,
    boolean disparity,
    OptionalInt iterations,
    OptionalDouble solverTolerance,
    NoiseLaw noiseModel,
    OptionalDouble noise,
    double smoothing,
    @Nullable PaperOptions paper) {
  /** A learned method with its defaults, on one thread. */
  public static MethodOptions of(Method method, boolean disparity) {
    return new MethodOptions(
        method,
        null,
        Isa.AUTO,
        1,
        disparity,
        OptionalInt.empty(),
        OptionalDouble.empty(),
        NoiseLaw.AUTO,
        OptionalDouble.empty(),
        1,
        null);
  }

  /** Only the paper's method has them. */
  public PaperOptions paperModel() {
    return Objects.requireNonNull(paper);
  }

  /** For samples that registration has turned into depths. */
  public MethodOptions forDepths() {
    return with(false, paper);
  }

  /** For 8-bit samples, whose range is known. */
  public MethodOptions forBytes() {
    return with(disparity, paper == null ? null : paper.withDefaultRange(255));
  }

  private MethodOptions with(boolean disparities, @Nullable PaperOptions changed) {
    return new MethodOptions(
        method,
        model,
        isa,
        threads,
        disparities,
        iterations,
        solverTolerance,
        noiseModel,
        noise,
        smoothing,
        changed);
  }
}
