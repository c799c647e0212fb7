package io.github.depthmend.internal.reference.learned;

import io.github.depthmend.internal.reference.common.Grid;
import io.github.depthmend.internal.reference.common.Offset;
import io.github.depthmend.internal.reference.measurement.Statistics;

/** Rules that follow the passes at the samples' size, so that these cases rest on no network. */
record Guards(Samples samples, Statistics stats) {
  // In units.
  private static final double CLEAR_STEP = 12;
  private static final double SAME_SURFACE = 6;

  Grid applyTo(Grid depth) {
    return withThinObstaclesKept(withExactSamplesKept(depth));
  }

  /**
   * A frame without noise has no small errors, so small changes to its samples are taken back.
   * Between a few points of one plane, all changes are.
   */
  private Grid withExactSamplesKept(Grid depth) {
    double exactness = (1 - 20 * stats.noise) * Math.min(1, 2 * stats.density);
    double planarity = samples.planarity() * Math.max(0, 1 - 10 * stats.density);
    return depth.withEach(
        i -> {
          double change = depth.values[i] - samples.values().values[i];
          double share = exactness * samples.confidence().values[i] / (1 + Math.pow(change / 4, 4));
          return depth.values[i] - Math.max(share, planarity) * change;
        });
  }

  /** A thin line before both its sides is put back if it was lost: a robot must not overlook it. */
  private Grid withThinObstaclesKept(Grid depth) {
    Grid values = samples.values();
    return Grid.of(
        depth.width,
        depth.height,
        (x, y) -> {
          boolean lost =
              samples.confidence().get(x, y) > 0 && depth.get(x, y) - values.get(x, y) > CLEAR_STEP;
          return lost && isOnThinLine(x, y) ? values.get(x, y) : depth.get(x, y);
        });
  }

  /** A speck does not reach the rings, and the body of a ragged outline fills much of them. */
  private boolean isOnThinLine(int x, int y) {
    boolean ridge =
        (behind(x, y, 2, 0) > CLEAR_STEP && behind(x, y, -2, 0) > CLEAR_STEP)
            || (behind(x, y, 0, 2) > CLEAR_STEP && behind(x, y, 0, -2) > CLEAR_STEP);
    return ridge && crossesRing(x, y, 3) && crossesRing(x, y, 6);
  }

  private boolean crossesRing(int x, int y, int ring) {
    long alike =
        Offset.patch(ring).stream()
            .filter(to -> Math.max(Math.abs(to.dx()), Math.abs(to.dy())) == ring)
            .filter(to -> Math.abs(behind(x, y, to.dx(), to.dy())) < SAME_SURFACE)
            .count();
    return alike > 0 && alike <= 6;
  }

  /** NaN where there is no sample. */
  private double behind(int x, int y, int dx, int dy) {
    Grid values = samples.values();
    boolean inside = x + dx >= 0 && y + dy >= 0 && x + dx < values.width && y + dy < values.height;
    return inside && samples.confidence().get(x + dx, y + dy) > 0
        ? values.step(x, y, dx, dy)
        : Double.NaN;
  }
}
