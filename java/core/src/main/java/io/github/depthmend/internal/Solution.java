package io.github.depthmend.internal;

import io.github.depthmend.InstructionSet;
import io.github.depthmend.NoiseModel;
import io.github.depthmend.ResultPlane;
import io.github.depthmend.StopReason;
import java.nio.FloatBuffer;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a back end returns. The fields mean what those of the native header's summary do. Its
 * buffers may be the back end's own memory, which holds until the next call.
 *
 * @param instructionSet null for the Java back end
 * @param noiseModel {@code AUTO} for the paper preset
 * @param noise NaN for the paper preset
 */
public record Solution(
    FloatBuffer depth,
    Map<ResultPlane, Plane> planes,
    @Nullable InstructionSet instructionSet,
    int threads,
    int iterations,
    int solverSteps,
    StopReason stopReason,
    NoiseModel noiseModel,
    double noise,
    double assemblySeconds,
    double solverSeconds,
    double guessedShare) {

  /** A method's own result, whose fills are yet to be judged. */
  public Solution(
      FloatBuffer depth,
      Map<ResultPlane, Plane> planes,
      @Nullable InstructionSet instructionSet,
      int threads,
      int iterations,
      int solverSteps,
      StopReason stopReason,
      NoiseModel noiseModel,
      double noise,
      double assemblySeconds,
      double solverSeconds) {
    this(
        depth,
        planes,
        instructionSet,
        threads,
        iterations,
        solverSteps,
        stopReason,
        noiseModel,
        noise,
        assemblySeconds,
        solverSeconds,
        0);
  }

  public Solution withGuessedShare(double share) {
    return new Solution(
        depth,
        planes,
        instructionSet,
        threads,
        iterations,
        solverSteps,
        stopReason,
        noiseModel,
        noise,
        assemblySeconds,
        solverSeconds,
        share);
  }
}
