package io.github.depthmend.internal.reference;

import io.github.depthmend.internal.Problem;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The input at the guide's size.
 *
 * @param level 1/255 of the depth range, in the samples' units
 * @param floor the least value that a result may have, in the samples' units
 * @param depth D⁰, in levels
 * @param confidence c, from 0 to 1
 */
record PaperStart(double level, double floor, Grid depth, Grid confidence) {
  /** Low enough that a twentieth of wild samples does not set the scale. */
  private static final double RANGE_PERCENTILE = 0.9;

  /** The native back end's floats could not square more. */
  private static final double MAX_LEVELS = 1e12;

  static PaperStart of(Problem problem) {
    double level =
        problem.options().paperModel().depthRange().orElseGet(() -> range(problem)) / 255;
    int columns = problem.depthWidth();
    int rows = problem.depthHeight();
    Grid confidence = Grid.ofIndex(columns, rows, problem::weight);
    Grid samples =
        Grid.ofIndex(columns, rows, i -> problem.weight(i) > 0 ? problem.samples()[i] / level : 0)
            .map(levels -> Math.max(-MAX_LEVELS, Math.min(MAX_LEVELS, levels)));
    // The cubic's overshoot at a tall edge must not turn a depth into the marker of a hole.
    double lowest = validSamples(problem).min().orElseThrow();
    return new PaperStart(
        level,
        lowest > 0 ? lowest / 2 : -Float.MAX_VALUE,
        fillHoles(samples, confidence).resize(problem.width(), problem.height(), Axis::cubic),
        confidence.resize(problem.width(), problem.height(), Axis::linear));
  }

  private static DoubleStream validSamples(Problem problem) {
    return IntStream.range(0, problem.samples().length)
        .filter(i -> problem.weight(i) > 0)
        .mapToDouble(i -> problem.samples()[i]);
  }

  private static double range(Problem problem) {
    double[] sizes = validSamples(problem).map(Math::abs).filter(v -> v > 0).sorted().toArray();
    return sizes.length == 0 ? 1 : sizes[(int) (RANGE_PERCENTILE * sizes.length)];
  }

  private static Grid fillHoles(Grid samples, Grid confidence) {
    return pushPull(samples, confidence.map(c -> c > 0 ? 1 : 0));
  }

  /** {@code sums} are the values times {@code cover}, the valid share of each pixel. */
  private static Grid pushPull(Grid sums, Grid cover) {
    int width = sums.width;
    int height = sums.height;
    if (width == 1 && height == 1) {
      return sums.map(sum -> sum / cover.values[0]);
    }
    int halfWidth = (width + 1) / 2;
    int halfHeight = (height + 1) / 2;
    Grid coarse =
        pushPull(
                sums.resize(halfWidth, halfHeight, Axis::box),
                cover.resize(halfWidth, halfHeight, Axis::box))
            .resize(width, height, Axis::linear);
    return Grid.ofIndex(
        width, height, i -> sums.values[i] + (1 - cover.values[i]) * coarse.values[i]);
  }
}
