package io.github.depthmend.internal.reference.learned;

import io.github.depthmend.internal.Problem;
import io.github.depthmend.internal.reference.common.Grid;
import io.github.depthmend.internal.reference.measurement.Statistics;

/**
 * What a frame's statistics and sizes mean for the work on each grid.
 *
 * @param baseWidth of the first pass's grid: the samples', or that of their bins
 */
record Facts(Problem problem, Statistics stats, int baseWidth) {
  double ratio() {
    return (double) problem.width() / baseWidth;
  }

  /** From levels to units of the guide's noise on a grid. */
  double colorScale(Grid grid) {
    double noise = stats.guideNoise * grid.width / problem.width();
    return stats.guideTrust / (0.5 + 0.02 * stats.guideMean + noise);
  }

  /** The finer the grid, the less a low step gains from it. */
  double plainBend(Grid grid) {
    return (0.07 + 0.003 * stats.spread) * Math.pow(0.5 * grid.width / baseWidth, 1.5);
  }

  /** What shifts a network's biases. It looks at {@code source}, to make {@code grid}. */
  double[] conditions(Grid grid, Grid source) {
    return new double[] {
      2 * stats.noise - 1,
      2 * stats.smear,
      2 * stats.ties,
      stats.sharpness,
      Math.log(stats.density) / 3,
      Math.log(Math.max(1, Math.min(400, stats.spread)) / 50) / 2,
      Math.log1p(stats.guideNoise) / 2,
      stats.disparity ? 1 : 0,
      stats.inverse ? 1 : 0,
      Math.min(4, doublings(baseWidth, grid.width)) / 2,
      Math.min(4, doublings(source.width, problem.width())) / 2,
      grid.hasSize(problem.width(), problem.height()) ? 1 : 0
    };
  }

  static double doublings(int from, int to) {
    return Math.log((double) to / from) / Math.log(2);
  }
}
