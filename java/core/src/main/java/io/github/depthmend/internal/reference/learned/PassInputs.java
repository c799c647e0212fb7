package io.github.depthmend.internal.reference.learned;

import io.github.depthmend.internal.reference.common.Axis;
import io.github.depthmend.internal.reference.common.Grid;
import io.github.depthmend.internal.reference.common.Limits;
import io.github.depthmend.internal.reference.common.Offset;
import io.github.depthmend.internal.reference.learned.Network.Tensor;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.Stream;

/** Everything that a pass knows of each pixel of its grid, and the features that it makes of it. */
final class PassInputs {
  /** Across and down. */
  static final List<Offset> AXES = List.of(new Offset(1, 0), new Offset(0, 1));

  static final List<Offset> AROUND =
      List.of(new Offset(-2, 0), new Offset(2, 0), new Offset(0, -2), new Offset(0, 2));

  final Grid start;
  final Grid high;
  final Grid low;
  final Grid earlierBound;
  final Grid confidence;
  final Grid residual;
  final Grid pull;

  /** From 0, where the start stays, to 1. */
  final Grid activity;

  /** For each axis. */
  final List<Grid> slopes;

  private final Colors colors;
  private final double colorScale;

  PassInputs(Estimate before, Samples samples, Colors colors, double colorScale, double plainBend) {
    this.colors = colors;
    this.colorScale = colorScale;
    start = before.depth().enlargedTo(colors.luma());
    high = overNine(before.depth(), Math::max).enlargedTo(start);
    low = overNine(before.depth(), Math::min).enlargedTo(start);
    earlierBound = before.logBound().enlargedTo(start);
    confidence = samples.confidence().enlargedTo(start);
    residual =
        start
            .resize(samples.values().width, samples.values().height, Axis::box)
            .combine(samples.values(), (mean, sample) -> sample - mean)
            .combine(samples.confidence(), (misfit, weight) -> misfit * weight)
            .enlargedTo(start);
    // The first enlargement still removes noise everywhere.
    boolean selective = !before.depth().hasSize(samples.values().width, samples.values().height);
    activity =
        selective ? activityOf(before.depth(), plainBend).enlargedTo(start) : start.map(depth -> 1);
    slopes = AXES.stream().map(this::slope).toList();
    pull = Grid.of(start.width, start.height, this::pullAt);
  }

  Tensor features() {
    Grid meanDepth = meanOfNine(quarter(start)).enlargedTo(start);
    Grid meanLuma = meanOfNine(quarter(colors.luma())).enlargedTo(start);
    float[][] channels = {
      squashed(contrast(0)),
      squashed(contrast(1)),
      squashed(steps(start, 0)),
      squashed(steps(start, 1)),
      squashed(pull),
      squashed(residual),
      squashed(start.combine(meanDepth, (own, mean) -> own - mean)),
      squashed(colors.luma().combine(meanLuma, (own, mean) -> (own - mean) * colorScale)),
      squashed(high.combine(low, (most, least) -> most - least)),
      start.withEach(this::positionAt).toFloats(),
      confidence.toFloats(),
      earlierBound.map(bound -> bound / 2).toFloats()
    };
    return new Tensor(start.width, start.height, channels);
  }

  /** The squared change of colour to the next pixel along an axis. */
  Grid contrast(int axis) {
    return Grid.of(start.width, start.height, (x, y) -> contrastAt(x, y, AXES.get(axis)));
  }

  /** The change of depth to the next pixel along an axis, less what the slope explains. */
  Grid steps(Grid depth, int axis) {
    Offset next = AXES.get(axis);
    return Grid.of(
        start.width,
        start.height,
        (x, y) -> depth.step(x, y, next.dx(), next.dy()) - slopes.get(axis).get(x, y));
  }

  private double contrastAt(int x, int y, Offset to) {
    return colors.contrast(x, y, to.dx(), to.dy()) * colorScale * colorScale;
  }

  /** From 0 where 5 × 5 pixels lie on a plane, to 1 where they bend by twice the plain bend. */
  static Grid activityOf(Grid depth, double plainBend) {
    Grid relief = overNine(depth, Math::max).combine(overNine(depth, Math::min), (a, b) -> a - b);
    return Grid.of(
        depth.width,
        depth.height,
        (x, y) -> {
          double bend = 0;
          // In the middle of a step there is no bend, but more relief than the slope explains.
          double excess = 2 * relief.get(x, y);
          for (Offset axis : AXES) {
            double ahead = depth.step(x, y, 2 * axis.dx(), 2 * axis.dy());
            double behind = depth.step(x, y, -2 * axis.dx(), -2 * axis.dy());
            bend += Math.abs(ahead + behind);
            excess -= Math.abs(ahead - behind);
          }
          return Math.max(0, Math.min(1, Math.max(bend, excess) / plainBend - 1));
        });
  }

  /** From -1 at the lowest of the pixels around, to 1 at the highest. */
  private double positionAt(int i) {
    return (2 * start.values[i] - low.values[i] - high.values[i])
        / (high.values[i] - low.values[i] + 1);
  }

  /** The way to the depth of those pixels two away that look alike, less the slope. */
  private double pullAt(int x, int y) {
    double total = 0;
    double weights = 1e-3;
    for (Offset to : AROUND) {
      double weight = 1 / (1 + contrastAt(x, y, to));
      double rise = to.dx() * slopes.get(0).get(x, y) + to.dy() * slopes.get(1).get(x, y);
      total += weight * (start.step(x, y, to.dx(), to.dy()) - rise);
      weights += weight;
    }
    return total / weights;
  }

  /** Flat neighbours outweigh a step. At the border, the one step there is counts for both. */
  private Grid slope(Offset axis) {
    Grid coarse = quarter(start);
    int cells = axis.dx() == 1 ? coarse.width : coarse.height;
    double cell = (double) (axis.dx() == 1 ? start.width : start.height) / cells;
    List<Grid> sides =
        Stream.of(-1, 1)
            .map(
                side ->
                    Grid.of(
                        coarse.width,
                        coarse.height,
                        (x, y) -> {
                          int beside = axis.dx() * x + axis.dy() * y + side;
                          int way = beside >= 0 && beside < cells ? side : -side;
                          return way * coarse.step(x, y, way * axis.dx(), way * axis.dy());
                        }))
            .toList();
    Grid weights = sides.get(0).combine(sides.get(1), (a, b) -> 1 / (1 + a * a + b * b));
    Grid rises = sides.get(0).combine(sides.get(1), Double::sum).combine(weights, (r, w) -> r * w);
    return meanOfNine(rises)
        .combine(meanOfNine(weights), (rise, weight) -> rise / weight / (2 * cell))
        .enlargedTo(start);
  }

  private static Grid quarter(Grid grid) {
    return grid.resize((grid.width + 3) / 4, (grid.height + 3) / 4, Axis::box);
  }

  private static Grid meanOfNine(Grid grid) {
    return overNine(grid, Double::sum).map(sum -> sum / 9);
  }

  static Grid overNine(Grid grid, DoubleBinaryOperator join) {
    return Grid.of(
        grid.width,
        grid.height,
        (x, y) -> {
          double value = grid.getClamped(x - 1, y - 1);
          for (int i = 1; i < 9; i++) {
            value = join.applyAsDouble(value, grid.getClamped(x - 1 + i % 3, y - 1 + i / 3));
          }
          return value;
        });
  }

  static float[] squashed(Grid grid) {
    return grid.map(Limits::squash).toFloats();
  }
}
