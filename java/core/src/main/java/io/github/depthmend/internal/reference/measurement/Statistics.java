package io.github.depthmend.internal.reference.measurement;

import io.github.depthmend.internal.MethodOptions;
import io.github.depthmend.internal.NoiseLaw;
import io.github.depthmend.internal.Problem;
import io.github.depthmend.internal.reference.common.Grid;
import io.github.depthmend.internal.reference.common.Offset;
import io.github.depthmend.internal.reference.measurement.Probes.Pixel;
import io.github.depthmend.internal.reference.measurement.Probes.Probe;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What is measured in a frame before it is restored. The passes work on (v − centre) / unit, where
 * v is the sample or its inverse, with the sign that makes larger farther.
 */
public final class Statistics {
  private static final double UNIT_OF_SPREAD = 0.003;
  private static final double GROWTH_FROM_SHAPE = 1.5;

  /** With more noise, the passes see a flat frame already, and floats would lose its detail. */
  private static final double MOST_NOISE_OF_SPREAD = 100;

  public final boolean inverse;
  public final boolean disparity;
  public final double centre;
  public final double unit;

  /** Of the bulk of the values, in units. */
  public final double spread;

  /** In units. */
  public final double noise;

  /** In the samples' own units, at the median. */
  public final double reportedNoise;

  /** The part of the noise that neighbours share, in units. */
  public final double smear;

  /** The share of neighbours that are equal. */
  public final double ties;

  /** 0 if samples at edges are mixtures, 1 if they are one side or the other. */
  public final double sharpness;

  public final double density;
  public final double guideNoise;
  public final double guideMean;

  /** 0 if the guide's edges have nothing to do with the depth's, and usually 1. */
  public final double guideTrust;

  /** Of the samples. */
  public final DoubleSummaryStatistics range;

  /** The whole deviation, its part that differs between neighbours, and the share of equal ones. */
  private record Noise(double whole, double own, double ties) {}

  public Statistics(Problem problem, @Nullable Steadiness steadiness) {
    MethodOptions options = problem.options();
    float[] samples = problem.samples();
    range =
        IntStream.range(0, samples.length)
            .mapToDouble(i -> samples[i])
            .filter(Double::isFinite)
            .summaryStatistics();
    Probes chosen = new Probes(problem);
    List<Probe> probes = chosen.measure(wideLag(problem));
    density = (double) chosen.validCount / samples.length;
    disparity = options.disparity();
    boolean invertible = range.getMin() > 0 && !disparity;
    boolean automatic = options.noiseModel() == NoiseLaw.AUTO;
    // Between sparse samples, shape would pass for noise that grows with depth.
    boolean suggested =
        invertible
            && (automatic
                ? !isSparse() && growsWithDepth(probes)
                : options.noiseModel() == NoiseLaw.QUADRATIC);
    inverse =
        steadiness == null
            ? suggested
            : steadiness.chooseModel(
                quantile(sortedValues(probes), 0.5), suggested, invertible && automatic);
    if (inverse) {
      probes = probes.stream().map(Probe::inverted).toList();
    }
    double[] values = sortedValues(probes);
    centre = quantile(values, 0.5);
    double width = spreadOf(values);
    Noise measured = noiseOf(probes, width);
    double perSampleUnit = inverse ? centre * centre : 1;
    double found = steadiness == null ? measured.whole : steadiness.chooseNoise(measured.whole);
    reportedNoise = options.noise().orElse(found / perSampleUnit);
    double sigma = Math.min(reportedNoise * perSampleUnit, MOST_NOISE_OF_SPREAD * width);
    unit = Math.hypot(sigma, UNIT_OF_SPREAD * width);
    noise = sigma / unit;
    spread = width / unit;
    smear = measured.whole > 0 ? noise * (1 - measured.own / measured.whole) : 0;
    ties = measured.ties;
    sharpness = measureSharpness(chosen);
    List<Probe> guide = Probes.ofGuide(problem);
    guideNoise = deviation(guide, 0);
    guideMean = guide.stream().mapToDouble(Probe::value).average().orElse(128);
    guideTrust = trustInGuide(problem, chosen);
  }

  /** As from a scanner. */
  private boolean isSparse() {
    return density <= 0.15;
  }

  /**
   * Whether a sample tells which side of a step it is on. Between a scanner's lines, a far road is
   * as steep as a step; and with much noise, the samples themselves are in the air. The limit is a
   * share of the median.
   */
  public boolean showsSteps(double mostNoise) {
    return !isSparse() && noise * unit <= mostNoise * Math.abs(centre);
  }

  public double toUnits(double sample) {
    return Math.max(-1e7, Math.min(1e7, (domain(sample) - centre) / signedUnit()));
  }

  public double fromUnits(double units, DoubleSummaryStatistics limits) {
    double value = units * signedUnit() + centre;
    double sample = inverse ? 1 / Math.max(value, Float.MIN_NORMAL) : value;
    return Math.max(limits.getMin(), Math.min(limits.getMax(), sample));
  }

  public double signedUnit() {
    return inverse || disparity ? -unit : unit;
  }

  private double domain(double sample) {
    return inverse ? 1 / sample : sample;
  }

  /** Real sensors smooth their noise over a few samples. On a coarse grid, that far is shape. */
  private static int wideLag(Problem problem) {
    double ratio = (double) problem.width() / problem.depthWidth();
    int room = Math.min(problem.depthWidth(), problem.depthHeight()) / 12;
    return Math.max(1, Math.min(room, ratio < 3 ? 4 : ratio < 12 ? 2 : 1));
  }

  private static double[] sortedValues(List<Probe> probes) {
    return probes.stream().mapToDouble(Probe::value).sorted().toArray();
  }

  private static double quantile(double[] sorted, double share) {
    return sorted[(int) Math.round(share * (sorted.length - 1))];
  }

  private static double spreadOf(double[] sorted) {
    double centre = quantile(sorted, 0.5);
    double bulk = Math.max(quantile(sorted, 0.85) - quantile(sorted, 0.15), 0.1 * Math.abs(centre));
    double whole = quantile(sorted, 1) - quantile(sorted, 0);
    return bulk > 0 ? bulk : whole > 0 ? whole : 1;
  }

  /** The standard deviation, from the smaller half of the sizes, which edges do not reach. */
  private static double deviation(List<Probe> probes, int ring) {
    return deviation(probes.stream().mapToDouble(probe -> probe.residuals().get(ring)));
  }

  /** The standard deviation of errors that have these sizes, of which some may be NaN. */
  public static double deviation(DoubleStream sizes) {
    double meanOfSmallerHalf = 0.3247; // for a standard normal variable
    double[] sorted = sizes.filter(Double::isFinite).sorted().toArray();
    return Arrays.stream(sorted, 0, (sorted.length + 1) / 2).average().orElse(0)
        / meanOfSmallerHalf;
  }

  private static Noise noiseOf(List<Probe> probes, double spread) {
    // Wider rings see more of shared noise, but in a clean frame they see only shape.
    double own = deviation(probes, 0);
    double shared = deviation(probes, 1);
    double whole = Math.max(shared, deviation(probes, 2));
    if (own > 0) {
      whole =
          Math.max(own, Math.min(whole, shared * Math.pow(shared / (GROWTH_FROM_SHAPE * own), 2)));
    }
    // Terraces leave most residuals 0, and are a rounding to their height.
    double[] steps =
        probes.stream()
            .flatMap(probe -> probe.steps().stream())
            .mapToDouble(step -> step)
            .filter(Double::isFinite)
            .toArray();
    double[] rises = Arrays.stream(steps).filter(step -> step > 0).sorted().toArray();
    double ties = steps.length == 0 ? 0 : (double) (steps.length - rises.length) / steps.length;
    if (ties > 0.25 && rises.length > 0 && quantile(rises, 0.25) < 0.3 * spread) {
      whole = Math.max(whole, quantile(rises, 0.25) / Math.sqrt(12));
    }
    return new Noise(whole, own, ties);
  }

  /** Compares the noise of the nearest and the farthest third. */
  private static boolean growsWithDepth(List<Probe> probes) {
    if (probes.stream().filter(probe -> !probe.residuals().get(1).isNaN()).count() < 300) {
      return false;
    }
    double[] values = sortedValues(probes);
    double nearLimit = quantile(values, 1.0 / 3);
    double farLimit = quantile(values, 2.0 / 3);
    double spread = spreadOf(values);
    double near =
        noiseOf(probes.stream().filter(p -> p.value() <= nearLimit).toList(), spread).whole;
    double far = noiseOf(probes.stream().filter(p -> p.value() >= farLimit).toList(), spread).whole;
    double depthRatio = quantile(values, 5.0 / 6) / quantile(values, 1.0 / 6);
    return near > 0 && far > near * Math.max(depthRatio, 1.3);
  }

  /**
   * Across a step the colour should change more than along it. That is so at two thirds of the
   * steps or more in real frames, and at half of them with the guide of another scene.
   */
  private double trustInGuide(Problem problem, Probes probes) {
    int lag = Math.max(2, (int) Math.ceil(5.0 * problem.depthWidth() / problem.width()));
    double trials = 40; // a prior, for frames with few steps
    double wins = 0.8 * trials;
    for (Pixel pixel : probes.pixels) {
      for (Offset axis : List.of(new Offset(lag, 0), new Offset(0, lag))) {
        BiFunction<Integer, Integer, Pixel> place =
            (out, along) ->
                new Pixel(
                    pixel.x() + out * axis.dx() + along * axis.dy(),
                    pixel.y() + out * axis.dy() + along * axis.dx());
        Grid.Formula v = (out, along) -> domain(probes.value(place.apply(out, along), 0, 0));
        double step = Math.abs(v.at(1, 0) - v.at(-1, 0));
        double bend = Math.abs(v.at(1, 0) + v.at(-1, 0) - 2 * v.at(0, 0));
        for (int side : new int[] {-1, 1}) {
          if (step > 8 * unit
              && bend > step / 2
              && Math.abs(v.at(side, 1) - v.at(side, -1)) < step / 4) {
            int across = Probes.colorDistance(problem, place.apply(-1, 0), place.apply(1, 0));
            int along = Probes.colorDistance(problem, place.apply(side, -1), place.apply(side, 1));
            wins += (Integer.signum(across - along) + 1) / 2.0;
            trials++;
          }
        }
      }
    }
    return Math.pow(Math.max(0, Math.min(1, (wins / trials - 0.56) / 0.05)), 2);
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
    return Math.max(-1, Math.min(1.5, 1 - mixture / steps / mixtureOfAverages));
  }
}
