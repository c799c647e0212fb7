package io.github.depthmend.internal.reference.common;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;

/**
 * The weights that resample one axis between two grids that cover the same frame, with pixel
 * centres aligned. They are cut off at the border, and normalised there.
 */
public final class Axis {
  /** One of the factories. */
  @FunctionalInterface
  public interface Kind {
    Axis between(int from, int to);
  }

  /** Keeps rounding from giving weight to a pixel that only touches the reach. */
  private static final double ROUNDING = 1e-9;

  private final int[] first;
  private final double[][] weights;

  /**
   * {@code weight} takes the distance from an output pixel's centre to an input pixel's, in input
   * pixels, and is 0 from {@code reach} on. {@code extent} is the input's length in output pixels.
   */
  private Axis(int from, double extent, double reach, DoubleUnaryOperator weight) {
    int to = (int) Math.ceil(extent);
    first = new int[to];
    weights = new double[to][];
    for (int i = 0; i < to; i++) {
      double centre = (i + 0.5) * from / extent - 0.5;
      int lowest = Math.max(0, (int) Math.ceil(centre - reach + ROUNDING));
      int highest = Math.min(from - 1, (int) Math.floor(centre + reach - ROUNDING));
      double[] taps = new double[highest - lowest + 1];
      Arrays.setAll(taps, t -> weight.applyAsDouble(lowest + t - centre));
      double total = Arrays.stream(taps).sum();
      first[i] = lowest;
      weights[i] = Arrays.stream(taps).map(tap -> tap / total).toArray();
    }
  }

  public static Axis linear(int from, int to) {
    return new Axis(from, to, 1, distance -> Math.max(0, 1 - Math.abs(distance)));
  }

  /** Keys' cubic with a = -0.5. For enlarging only. */
  public static Axis cubic(int from, int to) {
    return new Axis(from, to, 2, distance -> keysCubic(Math.abs(distance)));
  }

  /** The mean over each output pixel. */
  public static Axis box(int from, int to) {
    return pairs(from, 2 * to);
  }

  /** The same for pairs of pixels. If those are odd, half of the last pair is outside. */
  public static Axis pairs(int from, int halves) {
    double half = (double) from / halves;
    return new Axis(
        from,
        0.5 * halves,
        half + 0.5,
        distance -> Math.min(distance + 0.5, half) - Math.max(distance - 0.5, -half));
  }

  private static double keysCubic(double d) {
    if (d < 1) {
      return (1.5 * d - 2.5) * d * d + 1;
    }
    return d < 2 ? ((-0.5 * d + 2.5) * d - 4) * d + 2 : 0;
  }

  public int to() {
    return first.length;
  }

  /** Output {@code i}, from the input's value at each position. */
  public double mix(int i, IntToDoubleFunction input) {
    double total = 0;
    for (int t = 0; t < weights[i].length; t++) {
      total += weights[i][t] * input.applyAsDouble(first[i] + t);
    }
    return total;
  }
}
