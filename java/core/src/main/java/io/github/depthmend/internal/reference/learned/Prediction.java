package io.github.depthmend.internal.reference.learned;

import static io.github.depthmend.internal.reference.common.Limits.limited;
import static io.github.depthmend.internal.reference.common.Limits.limitedExp;
import static io.github.depthmend.internal.reference.common.Limits.sigmoid;

import io.github.depthmend.internal.model.Networks;
import io.github.depthmend.internal.reference.common.Grid;
import io.github.depthmend.internal.reference.learned.Network.Tensor;
import java.util.List;
import java.util.stream.IntStream;

/** A network's outputs, and the system that they make of a pass's inputs. */
record Prediction(PassInputs inputs, Tensor outputs, boolean first) {
  // The outputs, in their order.
  private static final int LOG_TRUST = 0;
  private static final int LOG_RESISTANCE = 1; // and the next, for the two axes
  private static final int LOG_BY_COLOR = 3;
  private static final int LOG_BY_STEP = 4;
  private static final int LEAN = 5;
  private static final int RESIDUAL_GAIN = 6;
  private static final int PULL_GAIN = 7;
  private static final int SLOPE_SHARE = 8;
  private static final int LOG_BOUND = 9;

  private static final double HOLE_CONFIDENCE = 1e-4;

  /** Steps in {@code current} weaken the links: this is the robust reweighting. */
  PassSystem system(Grid current, double smoothing, int rounds) {
    Grid grid = inputs.start;
    return new PassSystem(
        grid.withEach(this::target),
        grid.withEach(
            i ->
                limitedExp(active(output(LOG_TRUST, i), i))
                    * (first ? inputs.confidence.values[i] + HOLE_CONFIDENCE : 1)),
        List.of(links(current, 0, smoothing), links(current, 1, smoothing)),
        inputs.slopes.stream().map(this::rises).toList(),
        rounds);
  }

  Estimate estimate(Grid depth) {
    return new Estimate(
        depth,
        depth.withEach(
            i -> active(output(LOG_BOUND, i), i) + (first ? 0 : inputs.earlierBound.values[i])),
        depth.withEach(i -> active(-limited(output(LOG_BY_STEP, i), 16) / 2, i)),
        IntStream.range(Networks.OUTPUTS, outputs.channels().length)
            .mapToObj(hint -> depth.withEach(i -> output(hint, i)))
            .toList());
  }

  private double target(int i) {
    double start = inputs.start.values[i];
    double lean = Math.tanh(limited(output(LEAN, i), 8));
    double room = lean > 0 ? inputs.high.values[i] - start : start - inputs.low.values[i];
    double shift =
        lean * room
            + (1 + output(RESIDUAL_GAIN, i)) * inputs.residual.values[i]
            + output(PULL_GAIN, i) * inputs.pull.values[i];
    return limited(start + active(shift, i), 1e8);
  }

  private Grid links(Grid current, int axis, double smoothing) {
    double[] contrast = inputs.contrast(axis).values;
    double[] step = inputs.steps(current, axis).values;
    return current.withEach(
        i -> {
          double resistance =
              limitedExp(output(LOG_RESISTANCE + axis, i))
                  + limitedExp(output(LOG_BY_COLOR, i)) * contrast[i]
                  + limitedExp(output(LOG_BY_STEP, i)) * step[i] * step[i];
          return active(1 / (1 + resistance / smoothing), i);
        });
  }

  private Grid rises(Grid slope) {
    return slope.withEach(
        i -> Math.min(1, 1.5 * sigmoid(output(SLOPE_SHARE, i))) * slope.values[i]);
  }

  private double active(double value, int i) {
    return inputs.activity.values[i] > 0 ? inputs.activity.values[i] * value : 0;
  }

  private double output(int which, int i) {
    return outputs.channels()[which][i];
  }
}
