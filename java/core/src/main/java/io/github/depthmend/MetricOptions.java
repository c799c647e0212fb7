package io.github.depthmend;

import io.github.depthmend.internal.validation.Checks;
import java.util.BitSet;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The immutable settings of {@link Metrics}. Thresholds default to levels, each 1/255 of the peak,
 * so the shares of bad and flying pixels do not depend on the unit of depth.
 */
public final class MetricOptions {
  private static final double UNSET = Double.NaN;
  private static final double EDGE_LEVELS = 5;

  /** Changed only before the options that hold it exist. */
  private static final class Values {
    MissingValues missingValues = MissingValues.standard();
    boolean skipHoles;
    double peak = UNSET;
    double badThreshold = UNSET;
    double edgeThreshold = UNSET;
    double resultFactor = 1;
    double truthFactor = 1;
    @Nullable BitSet mask;
  }

  private final Values values;

  private MetricOptions(Values values) {
    this.values = values;
  }

  private MetricOptions with(Consumer<Values> change) {
    Values copy = new Values();
    copy.missingValues = values.missingValues;
    copy.skipHoles = values.skipHoles;
    copy.peak = values.peak;
    copy.badThreshold = values.badThreshold;
    copy.edgeThreshold = values.edgeThreshold;
    copy.resultFactor = values.resultFactor;
    copy.truthFactor = values.truthFactor;
    copy.mask = values.mask;
    change.accept(copy);
    return new MetricOptions(copy);
  }

  /** {@return the defaults} */
  public static MetricOptions standard() {
    return new MetricOptions(new Values());
  }

  /**
   * {@return a copy with another rule for the truth's and the result's holes}
   *
   * @param missingValues by default {@link MissingValues#standard()}
   */
  public MetricOptions withMissingValues(MissingValues missingValues) {
    Objects.requireNonNull(missingValues, "missingValues");
    return with(copy -> copy.missingValues = missingValues);
  }

  /**
   * {@return a copy that leaves the result's holes out of the errors, or scores their values} NaN
   * and infinity have no value to score, and are always left out.
   *
   * @param skipHoles by default false, so that a hole written as 0 is an error of the whole depth
   */
  public MetricOptions withSkipHoles(boolean skipHoles) {
    return with(copy -> copy.skipHoles = skipHoles);
  }

  /**
   * {@return a copy with this peak value for PSNR and the default thresholds}
   *
   * @param peak positive; by default 255 for an 8-bit truth, and otherwise its largest magnitude
   */
  public MetricOptions withPeak(double peak) {
    Checks.within("peak", peak, 1e-30, 1e30);
    return with(copy -> copy.peak = peak);
  }

  /**
   * {@return a copy in which a pixel is bad when its error is above this}
   *
   * @param badThreshold in the truth's units; by default one level
   */
  public MetricOptions withBadThreshold(double badThreshold) {
    Checks.within("badThreshold", badThreshold, 0, 1e30);
    return with(copy -> copy.badThreshold = badThreshold);
  }

  /**
   * {@return a copy in which depths that differ by more than this lie on different surfaces}
   *
   * @param edgeThreshold in the truth's units; by default five levels
   */
  public MetricOptions withEdgeThreshold(double edgeThreshold) {
    Checks.within("edgeThreshold", edgeThreshold, 0, 1e30);
    return with(copy -> copy.edgeThreshold = edgeThreshold);
  }

  /**
   * {@return a copy that multiplies each map's values, to bring them into one unit} Errors, the
   * peak and the thresholds are then in that unit. Holes are found in the values as stored.
   *
   * @param result its factor, by default 1: 0.001 turns millimetres into metres
   * @param truth its factor, by default 1
   */
  public MetricOptions withFactors(double result, double truth) {
    Checks.within("The result's factor", result, 1e-24, 1e24);
    Checks.within("The truth's factor", truth, 1e-24, 1e24);
    return with(
        copy -> {
          copy.resultFactor = result;
          copy.truthFactor = truth;
        });
  }

  /**
   * {@return a copy that scores only these pixels} The peak and the edges still come from the whole
   * truth.
   *
   * @param pixels as {@code y * width + x}, like those of {@link Restoration#filled()}
   */
  public MetricOptions withMask(BitSet pixels) {
    BitSet own = (BitSet) pixels.clone();
    return with(copy -> copy.mask = own);
  }

  boolean isMissing(float sample) {
    return values.missingValues.isMissing(sample);
  }

  boolean isChosen(int pixel) {
    return values.mask == null || values.mask.get(pixel);
  }

  boolean isScored(float result) {
    return values.skipHoles ? !isMissing(result) : Float.isFinite(result);
  }

  double scaledResult(float stored) {
    return stored * values.resultFactor;
  }

  double scaledTruth(float stored) {
    return stored * values.truthFactor;
  }

  /** A length in the common unit, in that of the truth's stored values. */
  double asStoredTruth(double length) {
    return length / values.truthFactor;
  }

  double peak(DepthMap truth) {
    if (!Double.isNaN(values.peak)) {
      return values.peak;
    }
    if (truth.sampleType() == SampleType.UNSIGNED_8) {
      return scaledTruth(255);
    }
    float largest = 0;
    for (float sample : truth.toFloatArray()) {
      largest = isMissing(sample) ? largest : Math.max(largest, Math.abs(sample));
    }
    return largest > 0 ? scaledTruth(largest) : 1;
  }

  double badThreshold(double resolvedPeak) {
    return Double.isNaN(values.badThreshold) ? resolvedPeak / 255 : values.badThreshold;
  }

  double edgeThreshold(double resolvedPeak) {
    return Double.isNaN(values.edgeThreshold)
        ? EDGE_LEVELS * resolvedPeak / 255
        : values.edgeThreshold;
  }
}
