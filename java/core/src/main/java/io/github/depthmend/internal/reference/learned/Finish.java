package io.github.depthmend.internal.reference.learned;

import static io.github.depthmend.internal.reference.common.Limits.sigmoid;

import io.github.depthmend.internal.model.Networks;
import io.github.depthmend.internal.reference.common.Grid;
import io.github.depthmend.internal.reference.common.Limits;
import io.github.depthmend.internal.reference.learned.Network.Tensor;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;

/** Enlarges with no solve: each pixel leans to one side of a step, by its place and its colour. */
final class Finish {
  private static final double LEAST_SPAN = 0.1;

  // The network's outputs, in their order.
  private static final int LOG_BY_PLACE = 0;
  private static final int LOG_BY_HINT = 1;
  private static final int SHARE = 2;
  private static final int WIDENING = 3;

  private final Grid depth;
  private final Grid bound;
  private final List<Grid> colours;
  private final double colorScale;
  private final double plainBend;

  /** The colours are on the estimate's grid. */
  Finish(Estimate before, Colors coarse, double colorScale, double plainBend) {
    this.depth = before.depth();
    this.bound = before.logBound();
    this.colours = coarse.axes().stream().map(axis -> axis.map(c -> c * colorScale)).toList();
    this.colorScale = colorScale;
    this.plainBend = plainBend;
  }

  Grid enlarge(Networks.Finish model, double[] conditions, Colors guide) {
    Grid high = PassInputs.overNine(depth, Math::max);
    Grid low = PassInputs.overNine(depth, Math::min);
    Grid higher = withCross(high, Math::max);
    Grid lower = withCross(low, Math::min);
    Grid span = high.combine(low, (most, least) -> most - least + LEAST_SPAN);
    Grid activity = PassInputs.activityOf(depth, plainBend);
    Grid contrast = sum(colours.stream().map(colour -> covariance(colour, colour)).toList());
    List<Grid> covariances = colours.stream().map(colour -> covariance(colour, depth)).toList();
    Grid explained =
        sum(covariances.stream().map(each -> each.map(c -> c * c)).toList())
            .combine(contrast, (square, variance) -> square / (variance + 0.1))
            .combine(covariance(depth, depth), (part, variance) -> part / (variance + 0.01));
    float[][] features = {
      PassInputs.squashed(span),
      depth
          .withEach(i -> 4 * span.values[i] / (higher.values[i] - lower.values[i] + LEAST_SPAN) - 3)
          .toFloats(),
      explained.toFloats(),
      PassInputs.squashed(contrast),
      bound.map(log -> log / 2).toFloats(),
      depth
          .withEach(
              i -> Math.abs(2 * depth.values[i] - high.values[i] - low.values[i]) / span.values[i])
          .toFloats(),
      activity.toFloats(),
      PassInputs.squashed(span.map(relief -> relief / plainBend))
    };
    float[][] out =
        Network.perPixel(model, conditions, new Tensor(depth.width, depth.height, features))
            .channels();

    Grid fine = guide.luma();
    Grid byHint =
        depth.withEach(
            i -> 4 * Limits.limitedExp(out[LOG_BY_HINT][i]) / (contrast.values[i] + 0.1));
    Grid hint = new Grid(fine.width, fine.height);
    for (int c = 0; c < 3; c++) {
      Grid gain = covariances.get(c).combine(byHint, (a, b) -> a * b);
      Grid offset = gain.combine(colours.get(c), (a, b) -> a * b).enlargedTo(fine);
      Grid own = gain.enlargedTo(fine).combine(guide.axes().get(c), (a, b) -> a * b * colorScale);
      hint = hint.combine(own.combine(offset, (a, b) -> a - b), Double::sum);
    }
    return lean(
        depth.enlargedTo(fine),
        widened(high, higher, out[WIDENING]).enlargedTo(fine),
        widened(low, lower, out[WIDENING]).enlargedTo(fine),
        depth.withEach(i -> Limits.limitedExp(out[LOG_BY_PLACE][i])).enlargedTo(fine),
        hint,
        depth
            .withEach(i -> activity.values[i] * Math.min(1, 1.5 * sigmoid(out[SHARE][i])))
            .enlargedTo(fine));
  }

  private static Grid lean(Grid start, Grid high, Grid low, Grid byPlace, Grid hint, Grid share) {
    return start.withEach(
        i -> {
          double above = high.values[i] - start.values[i];
          double below = start.values[i] - low.values[i];
          double vote = byPlace.values[i] * (below - above) + hint.values[i];
          double lean = 2 * sigmoid(2 * vote / (above + below + LEAST_SPAN)) - 1;
          return start.values[i] + share.values[i] * lean * (lean > 0 ? above : below);
        });
  }

  private static Grid widened(Grid near, Grid far, float[] logits) {
    return near.withEach(
        i -> near.values[i] + sigmoid(logits[i]) * (far.values[i] - near.values[i]));
  }

  /** Joins in the four depths two pixels away. */
  private Grid withCross(Grid extreme, DoubleBinaryOperator join) {
    return Grid.of(
        depth.width,
        depth.height,
        (x, y) ->
            PassInputs.AROUND.stream()
                .mapToDouble(to -> depth.getClamped(x + to.dx(), y + to.dy()))
                .reduce(extreme.get(x, y), join));
  }

  /** Over 3 × 3 pixels. */
  private static Grid covariance(Grid first, Grid second) {
    return Grid.of(
        first.width,
        first.height,
        (x, y) -> {
          double a = 0;
          double b = 0;
          double product = 0;
          for (int i = 0; i < 9; i++) {
            double one = first.step(x, y, i % 3 - 1, i / 3 - 1);
            double other = second.step(x, y, i % 3 - 1, i / 3 - 1);
            a += one;
            b += other;
            product += one * other;
          }
          return (product - a * b / 9) / 9;
        });
  }

  private static Grid sum(List<Grid> grids) {
    return grids
        .get(0)
        .withEach(
            i -> IntStream.range(0, grids.size()).mapToDouble(g -> grids.get(g).values[i]).sum());
  }
}
