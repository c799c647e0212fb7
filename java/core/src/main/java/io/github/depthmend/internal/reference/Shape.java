package io.github.depthmend.internal.reference;

import io.github.depthmend.internal.reference.Fitted.Constant;
import java.util.function.DoubleBinaryOperator;

/** What a level takes from the depth solved so far: its slopes, its edges and its local range. */
final class Shape {
  /** In depth per pixel. */
  record Slopes(Grid x, Grid y) {}

  /** Slopes on a grid of cells, in depth per pixel of the grid that they were estimated on. */
  record SlopeCells(Grid x, Grid y, int columns, int rows) {
    Slopes at(int width, int height) {
      return new Slopes(
          x.resize(width, height, Axis::linear).map(slope -> slope * columns / width),
          y.resize(width, height, Axis::linear).map(slope -> slope * rows / height));
    }
  }

  record Bounds(Grid low, Grid high) {
    Grid applyTo(Grid depth, Grid critical) {
      Grid bounded =
          depth
              .combine(low.resize(depth.width, depth.height, Axis::linear), Math::max)
              .combine(high.resize(depth.width, depth.height, Axis::linear), Math::min);
      return Grid.ofIndex(
          depth.width, depth.height, i -> (critical.values[i] > 0 ? bounded : depth).values[i]);
    }
  }

  private static final int CELL = 3;

  private Shape() {}

  /** A robust local mean of the gradient. */
  static SlopeCells slopes(Grid depth, Level level) {
    int width = depth.width;
    int height = depth.height;
    Slopes gradient =
        new Slopes(
            Grid.of(width, height, (x, y) -> (stepX(depth, x - 1, y) + stepX(depth, x, y)) / 2),
            Grid.of(width, height, (x, y) -> (stepY(depth, x, y - 1) + stepY(depth, x, y)) / 2));
    Grid flat = new Grid(width, height);
    SlopeCells cells = average(gradient, new Slopes(flat, flat), level);
    for (int round = 1; round < level.slopeRounds(); round++) {
      cells = average(gradient, cells.at(width, height), level);
    }
    return cells;
  }

  private static SlopeCells average(Slopes gradient, Slopes present, Level level) {
    double scale = square(level.constant(Constant.SLOPE_SCALE));
    Grid weights =
        gradient
            .x
            .combine(present.x, (g, s) -> square(g - s))
            .combine(
                gradient.y.combine(present.y, (g, s) -> square(g - s)),
                (a, b) -> square(1 / (1 + (a + b) / scale) + 1e-6));
    double window = Math.max(1, Math.min(8, level.constant(Constant.SLOPE_WINDOW)));
    Grid x = weightedMean(gradient.x, weights, window);
    Grid y = weightedMean(gradient.y, weights, window);
    double shrink = square(level.constant(Constant.SLOPE_SHRINK));
    DoubleBinaryOperator kept =
        (own, other) -> own * (1 - shrink / (own * own + other * other + shrink));
    return new SlopeCells(x.combine(y, kept), y.combine(x, kept), weights.width, weights.height);
  }

  private static Grid weightedMean(Grid values, Grid weights, double window) {
    int width = (values.width + CELL - 1) / CELL;
    int height = (values.height + CELL - 1) / CELL;
    Axis.Kind box = Axis.softBox(window, window);
    return values
        .combine(weights, (value, weight) -> value * weight)
        .resize(width, height, box)
        .combine(weights.resize(width, height, box), (sum, weight) -> sum / weight);
  }

  /**
   * The mean square of the nearby steps that the slopes do not explain, above the level's least.
   */
  static Grid edgeEnergy(Grid depth, Slopes slopes, Level level) {
    double reach = Math.min(4, level.constant(Constant.EDGE_REACH));
    return Grid.of(
            depth.width,
            depth.height,
            (x, y) ->
                square(stepX(depth, x - 1, y) - slopes.x.get(x, y))
                    + square(stepX(depth, x, y) - slopes.x.get(x, y))
                    + square(stepY(depth, x, y - 1) - slopes.y.get(x, y))
                    + square(stepY(depth, x, y) - slopes.y.get(x, y)))
        .resize(depth.width, depth.height, Axis.softBox(reach, reach))
        .map(energy -> Math.max(0, energy - square(level.minStep())));
  }

  static Bounds bounds(Grid depth, Level level) {
    Grid low = extreme(depth, Math::min);
    Grid high = extreme(depth, Math::max);
    Grid slack =
        high.combine(
            low,
            (h, l) ->
                level.constant(Constant.OVERSHOOT) * (h - l) + level.constant(Constant.LEEWAY));
    return new Bounds(low.combine(slack, (l, s) -> l - s), high.combine(slack, Double::sum));
  }

  private static Grid extreme(Grid depth, DoubleBinaryOperator choose) {
    return Grid.of(
        depth.width,
        depth.height,
        (x, y) ->
            Offset.patch(1).stream()
                .mapToDouble(o -> depth.getClamped(x + o.dx(), y + o.dy()))
                .reduce(choose)
                .orElseThrow());
  }

  /** From x to x + 1. Past the border, the last step is repeated. */
  private static double stepX(Grid depth, int x, int y) {
    int from = Math.max(0, Math.min(depth.width - 2, x));
    return depth.getClamped(from + 1, y) - depth.get(from, y);
  }

  private static double stepY(Grid depth, int x, int y) {
    int from = Math.max(0, Math.min(depth.height - 2, y));
    return depth.getClamped(x, from + 1) - depth.get(x, from);
  }

  private static double square(double value) {
    return value * value;
  }
}
