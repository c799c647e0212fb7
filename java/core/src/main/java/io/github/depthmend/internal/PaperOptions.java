package io.github.depthmend.internal;

import java.util.OptionalDouble;

/** The API's {@code PaperModel}, and its choice of solver. */
public record PaperOptions(
    boolean robustData,
    boolean robustSmoothness,
    boolean adaptiveBandwidth,
    int radius,
    int maxIterations,
    double convergence,
    OptionalDouble depthRange,
    OptionalDouble alpha,
    double sigmaSpace,
    double sigmaColor,
    double bandwidth,
    double minBandwidth,
    double bandwidthSmoothness,
    double bandwidthStep,
    boolean fusedSolver) {
  PaperOptions withDefaultRange(double range) {
    return new PaperOptions(
        robustData,
        robustSmoothness,
        adaptiveBandwidth,
        radius,
        maxIterations,
        convergence,
        OptionalDouble.of(depthRange.orElse(range)),
        alpha,
        sigmaSpace,
        sigmaColor,
        bandwidth,
        minBandwidth,
        bandwidthSmoothness,
        bandwidthStep,
        fusedSolver);
  }
}
