package io.github.depthmend.internal.reference.stream;

import io.github.depthmend.internal.reference.common.Grid;
import java.util.function.DoubleUnaryOperator;

/**
 * A stream's result at the guide's size, where the history is kept on bins.
 *
 * @param anchor a slow mean of the frames' own results, which leans to the usual side
 */
record Outlines(Grid shown, Grid anchor) {
  /** In units. In a calm, the last result counts where it is this near. */
  private static final double GRAIN = 2;

  private static final double MOST_SHARE = 0.7;

  static Outlines start(Grid depth) {
    return new Outlines(depth, depth);
  }

  Outlines inUnits(DoubleUnaryOperator convert) {
    return new Outlines(shown.map(convert), anchor.map(convert));
  }

  Outlines next(Grid depth, Grid calm) {
    Grid mean = anchor.combine(depth, (old, own) -> old + History.TREND_RATE * (own - old));
    return new Outlines(
        depth.withEach(i -> steadied(depth, mean.values[i], calm.values[i], i)), mean);
  }

  private double steadied(Grid depth, double mean, double calm, int i) {
    double own = depth.values[i];
    double earlier = shown.values[i];
    double way = earlier - own;
    if (Math.abs(way) <= Traces.JUMP) {
      return own + MOST_SHARE * calm * History.fading(way / GRAIN) * way;
    }
    boolean outvoted = Math.abs(mean - earlier) >= History.MAJORITY * Math.abs(way);
    return calm > 0.5 && !outvoted && Traces.wavers(depth, shown, earlier, i) ? earlier : own;
  }
}
