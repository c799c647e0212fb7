package io.github.depthmend.internal.reference;

import io.github.depthmend.NoiseModel;
import io.github.depthmend.Options;
import io.github.depthmend.Quantity;
import io.github.depthmend.internal.Problem;
import io.github.depthmend.internal.reference.Probes.Pixel;
import io.github.depthmend.internal.reference.Probes.Residual;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * What is measured in a frame before it is restored. The solver works on (v − centre) / unit, where
 * v is the sample or its inverse.
 */
final class Statistics {
  private static final double UNIT_OF_SPREAD = 0.01;
  private static final double GROWTH_FROM_SHAPE = 1.5;

  final boolean inverse;

  /** Of the solver's values. */
  final boolean largerIsNearer;

  final double centre;
  final double unit;

  /** Of the bulk of the values, in units. */
  final double spread;

  /** In units. */
  final double noise;

  /** In the samples' own units, at the median. */
  final double reportedNoise;

  /** 0 if the noise differs from sample to sample; up to 1.7 if it is shared. */
  final double smear;

  /** 0 if samples at edges are mixtures, 1 if they are one side or the other. */
  final double sharpness;

  final double density;
  final double guideNoise;

  Statistics(Problem problem, Probes probes) {
    Options options = problem.options();
    List<Residual> narrow = probes.gridResiduals(1);
    List<Residual> wide = List.of();
    List<Residual> widest = List.of();
    int lag = Math.min(4, Math.min(problem.depthWidth(), problem.depthHeight()) / 128);
    if (10 * narrow.size() < probes.pixels.size()) {
      narrow = probes.scatteredResiduals();
    } else if (lag > 1) {
      wide = probes.gridResiduals(lag);
      widest = probes.gridResiduals(2 * lag);
    }
    if (20 * wide.size() < probes.pixels.size()) {
      wide = narrow;
    }
    if (20 * widest.size() < probes.pixels.size()) {
      widest = wide;
    }

    float[] samples = problem.samples();
    inverse =
        IntStream.range(0, samples.length).noneMatch(i -> samples[i] <= 0)
            && options.quantity() == Quantity.DEPTH
            && (options.noiseModel() == NoiseModel.AUTO
                ? growsWithDepth(wide)
                : options.noiseModel() == NoiseModel.QUADRATIC);
    largerIsNearer = inverse || options.quantity() == Quantity.DISPARITY;
    double[] values =
        probes.pixels.stream().mapToDouble(p -> domain(probes.value(p, 0, 0))).sorted().toArray();
    centre = quantile(values, 0.5);
    double width = spreadOf(values, centre);

    double perSampleUnit = inverse ? centre * centre : 1;
    double own = noiseOf(narrow);
    double estimate = own > 0 ? wholeNoise(own, noiseOf(wide), noiseOf(widest)) : 0;
    reportedNoise = options.noise().orElse(estimate / perSampleUnit);
    double sigma = reportedNoise * perSampleUnit * Math.sqrt(options.smoothing());
    unit = Math.hypot(sigma, UNIT_OF_SPREAD * width);
    noise = sigma / unit;
    spread = width / unit;
    smear =
        own > 0
            ? Math.log(Math.max(1, estimate / (GROWTH_FROM_SHAPE * own))) * Math.min(1, 20 * noise)
            : 0;
    sharpness = measureSharpness(probes);
    density = (double) probes.validCount / samples.length;
    guideNoise = deviation(Probes.guideResiduals(problem));
  }

  boolean sparse() {
    return density < 0.3;
  }

  /** The sample, or its inverse. */
  double domain(double sample) {
    return inverse ? 1 / sample : sample;
  }

  private static double quantile(double[] sorted, double share) {
    return sorted[(int) Math.round(share * (sorted.length - 1))];
  }

  private static double spreadOf(double[] sorted, double centre) {
    double bulk = Math.max(quantile(sorted, 0.85) - quantile(sorted, 0.15), 0.1 * Math.abs(centre));
    double whole = quantile(sorted, 1) - quantile(sorted, 0);
    return bulk > 0 ? bulk : whole > 0 ? whole : 1;
  }

  /** The standard deviation, from the smaller half of the sizes, which edges do not reach. */
  private static double deviation(DoubleStream sizes) {
    double meanOfSmallerHalf = 0.3247; // for a standard normal variable
    double[] sorted = sizes.sorted().toArray();
    return Arrays.stream(sorted, 0, (sorted.length + 1) / 2).average().orElse(0)
        / meanOfSmallerHalf;
  }

  /** Real sensors smooth their own noise, so wider lags see more of it; in a clean frame, shape. */
  private static double wholeNoise(double narrow, double wide, double widest) {
    double projected = wide * wide / (GROWTH_FROM_SHAPE * narrow);
    return Math.min(8 * narrow, Math.max(wide, Math.min(projected, widest)));
  }

  private double noiseOf(List<Residual> residuals) {
    return deviation(
        residuals.stream().mapToDouble(r -> inverse ? r.size() / r.value() / r.value() : r.size()));
  }

  /** Compares the noise of the nearest and the farthest third. */
  private static boolean growsWithDepth(List<Residual> residuals) {
    if (residuals.size() < 300) {
      return false;
    }
    double[] values = residuals.stream().mapToDouble(Residual::value).sorted().toArray();
    double nearLimit = quantile(values, 1.0 / 3);
    double farLimit = quantile(values, 2.0 / 3);
    double near =
        deviation(
            residuals.stream().filter(r -> r.value() <= nearLimit).mapToDouble(Residual::size));
    double far =
        deviation(
            residuals.stream().filter(r -> r.value() >= farLimit).mapToDouble(Residual::size));
    double depthRatio = quantile(values, 5.0 / 6) / quantile(values, 1.0 / 6);
    return near > 0 && far > near * Math.max(depthRatio, 1.3);
  }

  /** Looks at how far the middle sample of each clear step lies from the nearer side. */
  private double measureSharpness(Probes probes) {
    double mixtureOfAverages = 0.16;
    double steps = 4; // a prior, for frames with few steps
    double mixture = steps * mixtureOfAverages;
    for (Pixel pixel : probes.pixels) {
      for (Offset axis : List.of(new Offset(0, 1), new Offset(1, 0))) {
        IntToDoubleFunction along = i -> domain(probes.value(pixel, i * axis.dx(), i * axis.dy()));
        double[] v = IntStream.rangeClosed(-2, 2).mapToDouble(along).toArray();
        double step = v[3] - v[1];
        double outside = Math.abs(v[4] - v[3]) + Math.abs(v[1] - v[0]);
        if (Math.abs(step) > 8 * unit && outside < 0.49 * Math.abs(step)) {
          mixture += Math.max(-0.5, Math.min((v[2] - v[1]) / step, (v[3] - v[2]) / step));
          steps++;
        }
      }
    }
    return Math.max(0, Math.min(1, 1 - mixture / steps / mixtureOfAverages));
  }
}
