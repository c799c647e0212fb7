package io.github.depthmend.internal;

import io.github.depthmend.InstructionSet;
import io.github.depthmend.NoiseModel;
import io.github.depthmend.ResultPlane;
import io.github.depthmend.StopReason;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a back end returns. The fields mean what those of the native header's summary do.
 *
 * @param instructionSet null for the Java back end
 * @param noiseModel {@code AUTO} for the paper preset
 * @param noise NaN for the paper preset
 */
@SuppressWarnings("ArrayRecordComponent") // Frames are too large to copy, and are never compared.
public record Solution(
    float[] depth,
    Map<ResultPlane, Plane> planes,
    @Nullable InstructionSet instructionSet,
    int threads,
    int iterations,
    int solverSteps,
    StopReason stopReason,
    NoiseModel noiseModel,
    double noise,
    double assemblySeconds,
    double solverSeconds) {}
