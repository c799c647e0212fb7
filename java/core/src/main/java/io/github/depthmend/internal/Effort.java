package io.github.depthmend.internal;

/**
 * What a method reports of its work. The fields mean what those of the native header's summary do.
 *
 * @param noiseModel {@code AUTO} for the paper's method
 * @param noise NaN for the paper's method
 */
public record Effort(
    int iterations,
    int solverSteps,
    Stop stop,
    NoiseLaw noiseModel,
    double noise,
    double assemblySeconds,
    double solverSeconds) {}
