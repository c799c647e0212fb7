package io.github.depthmend.internal.reference.learned;

import io.github.depthmend.internal.Problem;
import io.github.depthmend.internal.reference.common.Grid;
import io.github.depthmend.internal.reference.common.Offset;
import io.github.depthmend.internal.reference.measurement.Statistics;
import java.util.List;

/** Leaves no pixel of a result in the air between two surfaces, unless the sensor has it there. */
record Sides(Problem problem, Statistics stats) {
  /** Of a pixel's value, to both its sides. */
  private static final double STEEP = 0.03;

  private static final int MOST_HOPS = 24;

  private static final int ROUNDS = 4;

  private static final double MOST_NOISE = 0.02;

  private static final List<Offset> AROUND = Offset.patch(1);

  /** Landing can leave a pixel between two others that landed, so it is done in rounds. */
  Grid takenIn(Grid result) {
    if (!stats.showsSteps(MOST_NOISE)) {
      return result;
    }
    Grid depth = result;
    for (int round = 0; round < ROUNDS; round++) {
      Grid before = depth;
      depth = before.withEach(i -> isAirborne(before, i) ? landing(before, i) : before.values[i]);
    }
    return depth;
  }

  private double landing(Grid depth, int pixel) {
    double own = depth.values[pixel];
    double low = follow(depth, pixel, -1);
    double high = follow(depth, pixel, 1);
    if (isMeasuredBetween(depth, pixel, low, high)) {
      return own;
    }
    return own - low < high - own ? low : high;
  }

  /** The first of the highest or lowest of 3 × 3 pixels. */
  private static int extreme(Grid depth, int pixel, int sign) {
    int best = pixel;
    for (Offset offset : AROUND) {
      int x = pixel % depth.width + offset.dx();
      int y = pixel / depth.width + offset.dy();
      boolean inside = x >= 0 && y >= 0 && x < depth.width && y < depth.height;
      if (inside && sign * depth.get(x, y) > sign * depth.values[best]) {
        best = y * depth.width + x;
      }
    }
    return best;
  }

  private boolean isAirborne(Grid depth, int pixel) {
    double own = depth.values[pixel];
    double gap = Math.max(STEEP * Math.abs(own), stats.unit * (stats.inverse ? own * own : 1));
    return own - depth.values[extreme(depth, pixel, -1)] > gap
        && depth.values[extreme(depth, pixel, 1)] - own > gap;
  }

  /** Down or up the ramp, to the first pixel that is on a surface. */
  private double follow(Grid depth, int start, int sign) {
    int pixel = start;
    for (int hop = 0; hop < MOST_HOPS && isAirborne(depth, pixel); hop++) {
      pixel = extreme(depth, pixel, sign);
    }
    return depth.values[pixel];
  }

  /** Then the sensor's edge is soft here, or the ramp is a real surface that is seen edge-on. */
  private boolean isMeasuredBetween(Grid depth, int pixel, double low, double high) {
    int columns = problem.depthWidth();
    int rows = problem.depthHeight();
    int column = (int) ((2L * (pixel % depth.width) + 1) * columns / (2L * depth.width));
    int row = (int) ((2L * (pixel / depth.width) + 1) * rows / (2L * depth.height));
    double margin = STEEP * Math.abs(depth.values[pixel]);
    for (Offset offset : Offset.patch(depth.hasSize(columns, rows) ? 0 : 1)) {
      int x = column + offset.dx();
      int y = row + offset.dy();
      if (x >= 0 && y >= 0 && x < columns && y < rows && problem.weight(y * columns + x) > 0) {
        double sample = problem.samples()[y * columns + x];
        if (sample > low + margin && sample < high - margin) {
          return true;
        }
      }
    }
    return false;
  }
}
