package io.github.depthmend.internal.reference.stream;

import io.github.depthmend.internal.reference.common.Grid;
import java.util.DoubleSummaryStatistics;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * What a stream holds of each pixel's own estimates. It does not move with the scene.
 *
 * @param alone the frame's own estimate
 * @param step that, less the one before
 * @param anchor a slow mean of those estimates
 */
record Traces(Grid alone, Grid step, Grid anchor, Grid confidence) {
  /** In units. A larger change is to another surface, and a mixture of the two would be none. */
  static final double JUMP = 6;

  static final double ANCHOR_RATE = 0.15;

  /** The mean size of a second difference, in standard deviations. */
  private static final double BEND = 1.95;

  static Traces start(Grid depth, Grid confidence) {
    return new Traces(depth, depth.map(any -> 0), depth, confidence);
  }

  Traces inUnits(DoubleUnaryOperator convert, double gain) {
    return new Traces(alone.map(convert), step.map(s -> gain * s), anchor.map(convert), confidence);
  }

  Traces next(Grid depth, Grid weights) {
    return new Traces(
        depth,
        depth.combine(alone, (own, last) -> own - last),
        depth.combine(anchor, (own, mean) -> mean + ANCHOR_RATE * (own - mean)),
        weights);
  }

  Regions.Habits habitsSince(Traces then, Grid bound) {
    Grid steady = alone.withEach(i -> isMeasured(i) && !jumps(i) && !then.jumps(i) ? 1 : 0);
    // A second difference is blind to a steady speed.
    Grid scatter =
        alone.withEach(
            i -> steady.values[i] * Math.abs(step.values[i] - then.step.values[i]) / BEND);
    return new Regions.Habits(
        Regions.sums(alone, i -> Math.abs(step.values[i])),
        Regions.sums(alone, i -> Math.abs(alone.values[i] - then.anchor.values[i])),
        Regions.sums(alone, i -> isMeasured(i) && (jumps(i) || !then.isMeasured(i)) ? 1 : 0),
        Regions.sums(alone, i -> steady.values[i]),
        Regions.sums(alone, i -> scatter.values[i]),
        Regions.sums(alone, i -> Math.min(scatter.values[i] / bound.values[i], 2)));
  }

  boolean isMeasured(int i) {
    return confidence.values[i] > 0;
  }

  private boolean jumps(int i) {
    return Math.abs(step.values[i]) > JUMP;
  }

  /** Whether each of two frames has the other's surface nearby. */
  static boolean wavers(Grid now, Grid then, double held, int i) {
    return !isThinObstacle(now, i) && hasNearby(now, i, held) && hasNearby(then, i, now.values[i]);
  }

  /** Whether a value is on, or between, the surfaces within two pixels. */
  private static boolean hasNearby(Grid depth, int i, double value) {
    int x = i % depth.width;
    int y = i / depth.width;
    DoubleSummaryStatistics around =
        IntStream.range(0, 9)
            .mapToDouble(k -> depth.getClamped(x + 2 * (k % 3 - 1), y + 2 * (k / 3 - 1)))
            .summaryStatistics();
    return value > around.getMin() - JUMP / 2 && value < around.getMax() + JUMP / 2;
  }

  private static boolean isThinObstacle(Grid depth, int i) {
    int x = i % depth.width;
    int y = i / depth.width;
    return Math.min(depth.step(x, y, -2, 0), depth.step(x, y, 2, 0)) > JUMP
        || Math.min(depth.step(x, y, 0, -2), depth.step(x, y, 0, 2)) > JUMP;
  }
}
