package io.github.depthmend.internal.reference.registration;

import io.github.depthmend.internal.Problem;
import io.github.depthmend.internal.Shift;
import io.github.depthmend.internal.geometry.DepthStep;
import io.github.depthmend.internal.pixels.Coverage;
import java.util.Arrays;
import java.util.Optional;

/**
 * Finds the shift that puts the guide's edges on the depth's. Each step in the depth votes, along
 * its own axis, for the offsets at which the guide's colour changes.
 */
final class ShiftMeter {
  private static final int LINES = 64;
  private static final int MOST_STEPS = 400;
  private static final int FEWEST_STEPS = 24;

  /** Offsets to each side. Each is a pixel at VGA, and more in a larger guide. */
  private static final int REACH = 32;

  private static final int BLUR = 2;

  /** The most holes that may lie within a step. */
  private static final int WIDEST_GAP = 48;

  /** How far the best offset's votes must be above the mean. */
  private static final double CLEAR = 1.3;

  private final Problem problem;

  /** Across and down. */
  private final Axis[] axes = {new Axis(), new Axis()};

  private final double[] changes = new double[2 * REACH + 1];

  private static final class Axis {
    final int[] places = new int[MOST_STEPS];
    final int[] lines = new int[MOST_STEPS];
    final double[] votes = new double[2 * REACH + 1];
    int steps;
    double shift;
    double clarity;
  }

  ShiftMeter(Problem problem) {
    this.problem = problem;
  }

  /** Empty if the frame has too few steps to tell. */
  Optional<Shift> measure() {
    for (int axis = 0; axis < 2; axis++) {
      findSteps(axis == 0, axes[axis]);
    }
    // A slanted edge mixes the two axes, so each is measured again at the other's shift.
    for (int turn = 0; turn < 4; turn++) {
      Axis own = axes[turn % 2];
      double aside = axes[1 - turn % 2].shift;
      if (own.steps >= FEWEST_STEPS && (turn < 2 || Math.abs(aside) > 1)) {
        vote(turn % 2 == 0, own, (int) Math.round(aside));
      }
    }
    double clarity = Math.max(axes[0].clarity, axes[1].clarity);
    return clarity == 0
        ? Optional.empty()
        : Optional.of(new Shift(axes[0].shift, axes[1].shift, clarity > CLEAR));
  }

  /** An outline belongs to the nearer side, whatever holes lie between it and the farther. */
  private void findSteps(boolean across, Axis found) {
    int length = across ? problem.depthWidth() : problem.depthHeight();
    int lines = across ? problem.depthHeight() : problem.depthWidth();
    int pixels = across ? problem.width() : problem.height();
    int guideLines = across ? problem.height() : problem.width();
    int stride = across ? 1 : problem.depthWidth();
    float[] samples = problem.samples();
    // In this order, the lines that fit before the limit are spread over the whole frame.
    for (int turn = 0; turn < LINES; turn++) {
      int line = Coverage.cellAt(turn * 27 % LINES, LINES, lines);
      int start = across ? line * problem.depthWidth() : line;
      int known = -WIDEST_GAP;
      for (int i = 0; i < length && found.steps < MOST_STEPS; i++) {
        float after = samples[start + i * stride];
        if (Float.isNaN(after)) {
          continue;
        }
        float before = i - known < WIDEST_GAP ? samples[start + known * stride] : after;
        if (Math.abs(after - before) > DepthStep.SHARE * Math.min(before, after)) {
          int near = before < after ? known : i;
          int inner = before < after ? known - 1 : i + 1;
          float own = samples[start + near * stride];
          if (inner >= 0
              && inner < length
              && Math.abs(samples[start + inner * stride] - own) < DepthStep.SHARE / 2 * own) {
            double border = before < after ? known + 1 : i;
            found.places[found.steps] = (int) Math.round(border * pixels / length);
            found.lines[found.steps++] = Coverage.cellAt(line, lines, guideLines);
          }
        }
        known = i;
      }
    }
  }

  private void vote(boolean across, Axis axis, int aside) {
    int pace = Math.max(1, Math.round(Math.max(problem.width(), problem.height()) / 800f));
    Arrays.fill(axis.votes, 0);
    for (int step = 0; step < axis.steps; step++) {
      readChanges(across, axis.places[step], axis.lines[step] + aside, pace);
      // Each step has one vote, or less where the guide is flat.
      double total = 4.0 * changes.length;
      for (double change : changes) {
        total += change;
      }
      for (int i = 0; i < changes.length; i++) {
        axis.votes[i] += changes[i] / total;
      }
    }
    int best = REACH;
    double mean = 0;
    for (int i = 0; i < changes.length; i++) {
      best = merit(axis.votes, i) > merit(axis.votes, best) ? i : best;
      mean += axis.votes[i] / changes.length;
    }
    double peak = blurred(axis.votes, best);
    double before = blurred(axis.votes, best - 1);
    double after = blurred(axis.votes, best + 1);
    double bend = 2 * peak - before - after;
    axis.clarity = mean > 0 ? peak / mean : 0;
    double offset = best - REACH + (bend > 0 ? (after - before) / (2 * bend) : 0);
    axis.shift = axis.clarity > CLEAR ? pace * offset : 0;
  }

  /** The changes of colour around the border that comes before pixel {@code place} of a line. */
  private void readChanges(boolean across, int place, int line, int pace) {
    int length = across ? problem.width() : problem.height();
    int channels = problem.channels();
    int stride = channels * (across ? 1 : problem.width());
    int within = Math.max(0, Math.min(line, (across ? problem.height() : problem.width()) - 1));
    int start = channels * (across ? within * problem.width() : within);
    byte[] pixels = problem.guide();
    for (int i = 0; i < changes.length; i++) {
      int from = place + (i - REACH) * pace - (pace + 1) / 2;
      int change = 0;
      for (int c = 0; from >= 0 && from + pace < length && c < channels; c++) {
        int at = start + from * stride + c;
        change += Math.abs((pixels[at] & 0xff) - (pixels[at + pace * stride] & 0xff));
      }
      changes[i] = 3.0 * change / channels;
    }
  }

  /** Texture gives peaks everywhere, so a far one must be a quarter higher to beat a near one. */
  private static double merit(double[] votes, int offset) {
    return blurred(votes, offset) * (1 - 0.2 * Math.min(1, Math.abs(offset - REACH) / 12.0));
  }

  /** Sensors make objects a little too fat, which would give two peaks. */
  private static double blurred(double[] votes, int centre) {
    double total = 0;
    for (int i = Math.max(0, centre - BLUR); i <= Math.min(2 * REACH, centre + BLUR); i++) {
      total += votes[i] * (BLUR + 1 - Math.abs(i - centre));
    }
    return total / (BLUR + 1) / (BLUR + 1);
  }
}
