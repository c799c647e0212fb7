package io.github.depthmend;

import java.util.Objects;

/**
 * The immutable settings of {@link Metrics}. Thresholds default to levels, each 1/255 of the peak,
 * so the shares of bad and flying pixels do not depend on the unit of depth.
 */
public final class MetricOptions {
  private static final double UNSET = Double.NaN;
  private static final double EDGE_LEVELS = 5;

  private final MissingValues missingValues;
  private final boolean skipHoles;
  private final double peak;
  private final double badThreshold;
  private final double edgeThreshold;

  private MetricOptions(
      MissingValues missingValues,
      boolean skipHoles,
      double peak,
      double badThreshold,
      double edgeThreshold) {
    this.missingValues = Objects.requireNonNull(missingValues, "missingValues");
    this.skipHoles = skipHoles;
    this.peak = peak;
    this.badThreshold = badThreshold;
    this.edgeThreshold = edgeThreshold;
  }

  /** {@return the defaults} */
  public static MetricOptions standard() {
    return new MetricOptions(MissingValues.standard(), false, UNSET, UNSET, UNSET);
  }

  /**
   * {@return a copy with another rule for the truth's and the result's holes}
   *
   * @param missingValues by default {@link MissingValues#standard()}
   */
  public MetricOptions withMissingValues(MissingValues missingValues) {
    return new MetricOptions(missingValues, skipHoles, peak, badThreshold, edgeThreshold);
  }

  /**
   * {@return a copy that leaves the result's holes out of the errors, or scores their values} NaN
   * and infinity have no value to score, and are always left out.
   *
   * @param skipHoles by default false, so that a hole written as 0 is an error of the whole depth
   */
  public MetricOptions withSkipHoles(boolean skipHoles) {
    return new MetricOptions(missingValues, skipHoles, peak, badThreshold, edgeThreshold);
  }

  /**
   * {@return a copy with this peak value for PSNR and the default thresholds}
   *
   * @param peak positive; by default 255 for an 8-bit truth, and otherwise its largest magnitude
   */
  public MetricOptions withPeak(double peak) {
    Checks.within("peak", peak, 1e-30, 1e30);
    return new MetricOptions(missingValues, skipHoles, peak, badThreshold, edgeThreshold);
  }

  /**
   * {@return a copy in which a pixel is bad when its error is above this}
   *
   * @param badThreshold in the truth's units; by default one level
   */
  public MetricOptions withBadThreshold(double badThreshold) {
    Checks.within("badThreshold", badThreshold, 0, 1e30);
    return new MetricOptions(missingValues, skipHoles, peak, badThreshold, edgeThreshold);
  }

  /**
   * {@return a copy in which depths that differ by more than this lie on different surfaces}
   *
   * @param edgeThreshold in the truth's units; by default five levels
   */
  public MetricOptions withEdgeThreshold(double edgeThreshold) {
    Checks.within("edgeThreshold", edgeThreshold, 0, 1e30);
    return new MetricOptions(missingValues, skipHoles, peak, badThreshold, edgeThreshold);
  }

  boolean isMissing(float sample) {
    return missingValues.isMissing(sample);
  }

  boolean isScored(float result) {
    return skipHoles ? !isMissing(result) : Float.isFinite(result);
  }

  double peak(DepthMap truth) {
    if (!Double.isNaN(peak)) {
      return peak;
    }
    if (truth.sampleType() == SampleType.UNSIGNED_8) {
      return 255;
    }
    double largest = 0;
    for (float sample : truth.samples()) {
      largest = isMissing(sample) ? largest : Math.max(largest, Math.abs(sample));
    }
    return largest > 0 ? largest : 1;
  }

  double badThreshold(double resolvedPeak) {
    return Double.isNaN(badThreshold) ? resolvedPeak / 255 : badThreshold;
  }

  double edgeThreshold(double resolvedPeak) {
    return Double.isNaN(edgeThreshold) ? EDGE_LEVELS * resolvedPeak / 255 : edgeThreshold;
  }
}
