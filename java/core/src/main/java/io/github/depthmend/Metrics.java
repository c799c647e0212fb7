package io.github.depthmend;

import io.github.depthmend.internal.pixels.Image;
import io.github.depthmend.internal.pixels.TruthEdges;
import io.github.depthmend.internal.validation.Checks;
import java.util.Locale;
import java.util.OptionalDouble;

/**
 * The errors of a result, over the pixels that have a ground truth. Errors are in the maps' units,
 * and shares run from 0 to 1. Immutable, and it holds no pixels.
 */
public final class Metrics {
  /** Sums over a set of pixels. */
  private static final class Errors {
    long count;
    double absolute;
    double squared;

    void add(double error) {
      count++;
      absolute += error;
      squared += error * error;
    }

    OptionalDouble mae() {
      return count == 0 ? OptionalDouble.empty() : OptionalDouble.of(absolute / count);
    }

    OptionalDouble rmse() {
      return count == 0 ? OptionalDouble.empty() : OptionalDouble.of(Math.sqrt(squared / count));
    }
  }

  /** Sums over the pixels whose truth is above 0. */
  private static final class Ratios {
    static final double[] LIMITS = {1.25, 1.25 * 1.25, 1.25 * 1.25 * 1.25};

    long count;
    double relative;
    final long[] within = new long[LIMITS.length];

    void add(double result, double truth) {
      if (truth > 0) {
        count++;
        relative += Math.abs(result - truth) / truth;
        double ratio = Math.max(result / truth, truth / result);
        for (int i = 0; i < LIMITS.length; i++) {
          within[i] += result > 0 && ratio < LIMITS[i] ? 1 : 0;
        }
      }
    }

    OptionalDouble mean(double sum) {
      return count == 0 ? OptionalDouble.empty() : OptionalDouble.of(sum / count);
    }
  }

  private final Ratios ratios = new Ratios();
  private final Errors all = new Errors();
  private final Errors nearEdges = new Errors();
  private final double peak;
  private final double badThreshold;
  private final double edgeThreshold;
  private final long truthPixels;
  private final long holes;
  private final long bad;
  private final long flying;

  private Metrics(DepthMap result, DepthMap truth, MetricOptions options) {
    peak = options.peak(truth);
    badThreshold = options.badThreshold(peak);
    edgeThreshold = options.edgeThreshold(peak);
    float[] known = known(result, truth, options);
    float[] values = result.toFloatArray();
    TruthEdges edges =
        new TruthEdges(truth.width(), truth.height(), known, options.asStoredTruth(edgeThreshold));
    long knownCount = 0;
    long holeCount = 0;
    long badCount = 0;
    long flyingCount = 0;
    for (int i = 0; i < known.length; i++) {
      if (Float.isNaN(known[i]) || !options.isChosen(i)) {
        continue;
      }
      knownCount++;
      holeCount += options.isMissing(values[i]) ? 1 : 0;
      if (options.isScored(values[i])) {
        double value = options.scaledResult(values[i]);
        double error = Math.abs(value - options.scaledTruth(known[i]));
        ratios.add(value, options.scaledTruth(known[i]));
        all.add(error);
        badCount += error > badThreshold ? 1 : 0;
        if (edges.isNear(i)) {
          nearEdges.add(error);
          flyingCount +=
              !options.isMissing(values[i]) && edges.isFlying(i, options.asStoredTruth(value))
                  ? 1
                  : 0;
        }
      }
    }
    if (all.count == 0) {
      throw new IllegalArgumentException(
          knownCount == 0
              ? "The truth has no valid pixel: each is zero, negative, not finite, marked as"
                  + " missing or masked out."
              : "The result has a hole at every pixel that has a truth, so nothing can be scored.");
    }
    truthPixels = knownCount;
    holes = holeCount;
    bad = badCount;
    flying = flyingCount;
  }

  /**
   * Scores a result with the default options.
   *
   * @param result the map to score
   * @param truth a map of the same size and units
   * @return the errors
   * @throws IllegalArgumentException if the sizes differ, or no pixel can be scored
   */
  public static Metrics of(DepthMap result, DepthMap truth) {
    return of(result, truth, MetricOptions.standard());
  }

  /**
   * Scores a result.
   *
   * @param result the map to score
   * @param truth a map of the same size and units
   * @param options the thresholds, and the rule for holes
   * @return the errors
   * @throws IllegalArgumentException if the sizes differ, or no pixel can be scored
   */
  public static Metrics of(DepthMap result, DepthMap truth, MetricOptions options) {
    return new Metrics(result, truth, options);
  }

  /**
   * {@return the result minus the truth at each pixel, with NaN at those that are not scored}
   *
   * @param result the map to score
   * @param truth a map of the same size and units
   * @param options the rule for holes, the factors and the mask
   */
  public static DepthMap errorMap(DepthMap result, DepthMap truth, MetricOptions options) {
    float[] errors = known(result, truth, options);
    float[] values = result.toFloatArray();
    for (int i = 0; i < errors.length; i++) {
      double error = options.scaledResult(values[i]) - options.scaledTruth(errors[i]);
      errors[i] = options.isScored(values[i]) && options.isChosen(i) ? (float) error : Float.NaN;
    }
    return new DepthMap(Image.ofFloats(truth.width(), truth.height(), errors), Capture.unknown());
  }

  /** A copy of the truth with NaN for each hole. */
  private static float[] known(DepthMap result, DepthMap truth, MetricOptions options) {
    if (result.width() != truth.width() || result.height() != truth.height()) {
      throw new IllegalArgumentException(
          "The result is %s x %s and the truth %s x %s, but they must have the same size."
              .formatted(result.width(), result.height(), truth.width(), truth.height()));
    }
    float[] known = truth.toFloatArray();
    for (int i = 0; i < known.length; i++) {
      known[i] = options.isMissing(known[i]) ? Float.NaN : known[i];
    }
    return known;
  }

  /** {@return the number of pixels that were scored} */
  public long pixels() {
    return all.count;
  }

  /** {@return the mean absolute error} */
  public double mae() {
    return all.mae().orElseThrow();
  }

  /** {@return the root of the mean squared error} */
  public double rmse() {
    return all.rmse().orElseThrow();
  }

  /** {@return AbsRel, the mean of the absolute error over the truth; empty if none is above 0} */
  public OptionalDouble absRel() {
    return ratios.mean(ratios.relative);
  }

  /**
   * {@return the share of pixels at which the larger of result and truth is under 1.25ⁿ times the
   * smaller; empty if no truth is above 0}
   *
   * @param n 1, 2 or 3, for δ₁, δ₂ or δ₃
   */
  public OptionalDouble delta(int n) {
    Checks.within("n", n, 1, Ratios.LIMITS.length);
    return ratios.mean((double) ratios.within[n - 1]);
  }

  /** {@return the peak signal-to-noise ratio in decibels; infinite for an exact result} */
  public double psnr() {
    return 20 * Math.log10(peak / rmse());
  }

  /** {@return the share of scored pixels whose error is above {@link #badThreshold()}} */
  public double badShare() {
    return (double) bad / all.count;
  }

  /**
   * {@return the mean absolute error near depth edges, or empty if there are none} A pixel is on an
   * edge when its truth differs by more than {@link #edgeThreshold()} from one of its four
   * neighbours', and near one when its 5 x 5 window holds such a pixel.
   */
  public OptionalDouble edgeMae() {
    return nearEdges.mae();
  }

  /** {@return the root of the mean squared error near depth edges, or empty if there are none} */
  public OptionalDouble edgeRmse() {
    return nearEdges.rmse();
  }

  /**
   * {@return the share of scored pixels that hang in the air} These are near an edge, are no holes,
   * and are more than {@link #edgeThreshold()} away from every truth in their 5 x 5 window. An edge
   * that is sharp but a pixel out of place has none.
   */
  public double flyingShare() {
    return (double) flying / all.count;
  }

  /** {@return the share of the pixels with a truth at which the result has a hole} */
  public double holeShare() {
    return (double) holes / truthPixels;
  }

  /** {@return the peak value that was used} */
  public double peak() {
    return peak;
  }

  /** {@return the threshold for bad pixels that was used} */
  public double badThreshold() {
    return badThreshold;
  }

  /** {@return the threshold for edges and flying pixels that was used} */
  public double edgeThreshold() {
    return edgeThreshold;
  }

  @Override
  public String toString() {
    return String.format(
        Locale.ROOT, "MAE %.4g, RMSE %.4g over %d pixels", mae(), rmse(), pixels());
  }
}
