package io.github.depthmend.cli.synthetic;

import io.github.depthmend.DepthMap;
import io.github.depthmend.MissingValues;
import io.github.depthmend.Quantity;
import io.github.depthmend.SampleType;
import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * A simulated depth sensor.
 *
 * @param ratio how many times smaller than the truth its frames are
 * @param noise the standard deviation at the median depth, or empty for 1% of that depth
 * @param holes the share of its valid samples that it loses
 */
public record Sensor(
    Kind kind, double ratio, Sampling sampling, OptionalDouble noise, double holes, long seed) {
  /** The kinds of sensor, with their usual ratio and share of holes. */
  public enum Kind {
    /** The same noise at every depth, and holes in patches. */
    TOF(4, 0),
    /** Noise that grows with depth squared, and occlusion shadows as well as patches. */
    KINECT(1, 0.1),
    /** The same, but neighbours share their noise, which makes ripples. */
    STEREO(1, 0.05);

    public final double ratio;
    public final double holes;

    Kind(double ratio, double holes) {
      this.ratio = ratio;
      this.holes = holes;
    }
  }

  /** What a sample measures. */
  public enum Sampling {
    /** The mean over its footprint, which mixes depths at an edge. */
    AVERAGE,
    /** The pixel at its centre. */
    POINT
  }

  /** Returns floats with NaN for holes. They stay in the range that the truth's type can hold. */
  public DepthMap measure(DepthMap truth, MissingValues rule, Quantity quantity) {
    int width = (int) Math.max(1, Math.round(truth.width() / ratio));
    int height = (int) Math.max(1, Math.round(truth.height() / ratio));
    float[] samples = new float[width * height];
    double stepX = (double) truth.width() / width;
    double stepY = (double) truth.height() / height;
    for (int y = 0; y < height; y++) {
      for (int x = 0; x < width; x++) {
        float centre = truth.get((int) ((x + 0.5) * stepX), (int) ((y + 0.5) * stepY));
        if (rule.isMissing(centre)) {
          samples[y * width + x] = Float.NaN;
        } else {
          samples[y * width + x] =
              sampling == Sampling.POINT
                  ? centre
                  : mean(truth, rule, x * stepX, y * stepY, stepX, stepY);
        }
      }
    }
    double median = median(samples);
    // Random's sequence is specified, so a seed gives the same frame on every Java version.
    Random random = new Random(seed);
    Holes cutter = new Holes(width, height, samples, holes);
    if (kind != Kind.TOF) {
      cutter.castShadows(median, quantity);
    }
    cutter.cutPatches(random);
    IntToDoubleFunction errors =
        kind == Kind.STEREO ? Ripples.of(width, height, random) : i -> random.nextGaussian();
    addNoise(samples, median, quantity, truth.sampleType(), rule, errors);
    return DepthMap.ofFloat(width, height, samples);
  }

  private static float mean(
      DepthMap truth, MissingValues rule, double left, double top, double width, double height) {
    double sum = 0;
    double area = 0;
    for (int y = (int) top; y < Math.min(top + height, truth.height()); y++) {
      double rows = Math.min(top + height, y + 1) - Math.max(top, y);
      for (int x = (int) left; x < Math.min(left + width, truth.width()); x++) {
        if (!rule.isMissing(truth.get(x, y))) {
          double overlap = rows * (Math.min(left + width, x + 1) - Math.max(left, x));
          sum += overlap * truth.get(x, y);
          area += overlap;
        }
      }
    }
    return (float) (sum / area);
  }

  private static double median(float[] samples) {
    float[] sorted = samples.clone();
    Arrays.sort(sorted);
    long valid = IntStream.range(0, sorted.length).filter(i -> !Float.isNaN(sorted[i])).count();
    if (valid == 0) {
      throw new IllegalArgumentException("The truth has no valid pixel where the sensor samples.");
    }
    return sorted[(int) (valid / 2)];
  }

  private void addNoise(
      float[] samples,
      double median,
      Quantity quantity,
      SampleType type,
      MissingValues rule,
      IntToDoubleFunction errors) {
    double sigma = noise.orElse(Math.abs(median) / 100);
    // Even noise in disparity is what grows with depth squared.
    boolean grows = kind != Kind.TOF && quantity == Quantity.DEPTH && median > 0;
    double highest =
        switch (type) {
          case UNSIGNED_8 -> 255;
          case UNSIGNED_16 -> 65535;
          case FLOAT -> Float.MAX_VALUE;
        };
    double lowest = type == SampleType.FLOAT ? -highest : rule.isMissing(0) ? 1 : 0;
    for (int i = 0; i < samples.length; i++) {
      double growth = grows ? Math.pow(samples[i] / median, 2) : 1;
      double noisy = samples[i] + sigma * growth * errors.applyAsDouble(i);
      float held = (float) Math.max(lowest, Math.min(highest, noisy));
      // Noise must not make holes of its own.
      samples[i] = rule.isMissing(held) ? samples[i] : held;
    }
  }
}
