package io.github.depthmend.internal.reference.learned;

import io.github.depthmend.internal.Problem;
import io.github.depthmend.internal.reference.common.Axis;
import io.github.depthmend.internal.reference.common.Grid;
import io.github.depthmend.internal.reference.measurement.Statistics;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The samples as the first pass takes them.
 *
 * @param values in units, with a first guess in the holes
 * @param confidence 0 in the holes
 * @param reach the number of halvings that each guess came from
 * @param planarity 1 if the samples lie exactly on one plane, and 0 from half a unit off it
 */
record Samples(Grid values, Grid confidence, Grid reach, double planarity) {
  /** A plane, and the mean square of what it leaves. */
  private record Tilt(Grid heights, double misfit) {}

  private record Fill(Grid values, Grid reach) {}

  static Samples of(Problem problem, Statistics stats) {
    Grid confidence = Grid.ofIndex(problem.depthWidth(), problem.depthHeight(), problem::weight);
    return guessed(
        confidence.withEach(
            i -> confidence.values[i] > 0 ? stats.toUnits(problem.samples()[i]) : 0),
        confidence);
  }

  static Samples guessed(Grid values, Grid confidence) {
    Grid known = confidence.map(Math::signum);
    Tilt dominant = dominantTilt(values, known);
    Grid tilt = dominant.heights;
    Fill fill = pullPush(values.combine(tilt, (value, plane) -> value - plane), known);
    return new Samples(
        values.withEach(
            i -> known.values[i] > 0 ? values.values[i] : fill.values.values[i] + tilt.values[i]),
        confidence,
        fill.reach,
        Math.max(0, Math.min(1, 1 - 4 * dominant.misfit)));
  }

  /** The least-squares plane, faded out unless it explains nearly all of the samples. */
  private static Tilt dominantTilt(Grid values, Grid known) {
    int[] valid =
        IntStream.range(0, known.values.length).filter(i -> known.values[i] > 0).toArray();
    IntToDoubleFunction x = centred(valid, i -> i % values.width);
    IntToDoubleFunction y = centred(valid, i -> Math.floorDiv(i, values.width));
    IntToDoubleFunction v = centred(valid, i -> values.values[i]);
    double xx = meanProduct(valid, x, x) + 1;
    double xy = meanProduct(valid, x, y);
    double yy = meanProduct(valid, y, y) + 1;
    double xv = meanProduct(valid, x, v);
    double yv = meanProduct(valid, y, v);
    double across = (yy * xv - xy * yv) / (xx * yy - xy * xy);
    double down = (xx * yv - xy * xv) / (xx * yy - xy * xy);
    double fade = Math.pow((across * xv + down * yv) / (meanProduct(valid, v, v) + 1e-9), 8);
    IntToDoubleFunction height = i -> across * x.applyAsDouble(i) + down * y.applyAsDouble(i);
    IntToDoubleFunction rest = i -> v.applyAsDouble(i) - height.applyAsDouble(i);
    return new Tilt(
        values.withEach(i -> fade * height.applyAsDouble(i)), meanProduct(valid, rest, rest));
  }

  private static IntToDoubleFunction centred(int[] pixels, IntToDoubleFunction value) {
    double mean = meanProduct(pixels, value, i -> 1);
    return i -> value.applyAsDouble(i) - mean;
  }

  private static double meanProduct(int[] pixels, IntToDoubleFunction a, IntToDoubleFunction b) {
    return Arrays.stream(pixels)
        .mapToDouble(i -> a.applyAsDouble(i) * b.applyAsDouble(i))
        .average()
        .orElseThrow();
  }

  private static Fill pullPush(Grid values, Grid weights) {
    if (values.hasSize(1, 1)) {
      return new Fill(values, new Grid(1, 1));
    }
    int width = (values.width + 1) / 2;
    int height = (values.height + 1) / 2;
    Grid pooled = weights.resize(width, height, Axis::box);
    Grid sums = values.combine(weights, (v, w) -> v * w).resize(width, height, Axis::box);
    Fill half =
        pullPush(
            sums.combine(pooled, (sum, weight) -> weight > 0 ? sum / weight : 0),
            pooled.map(weight -> Math.min(1, 4 * weight)));
    Grid guess = half.values.enlargedTo(values);
    double[] own = weights.values;
    return new Fill(
        values.withEach(i -> own[i] * values.values[i] + (1 - own[i]) * guess.values[i]),
        half.reach.enlargedTo(values).combine(weights, (reach, w) -> (1 - w) * (1 + reach)));
  }
}
