package io.github.depthmend.internal.reference.learned;

import io.github.depthmend.internal.reference.common.Grid;
import io.github.depthmend.internal.reference.common.Offset;

/** A guard against the worst mistake that a network can make for a robot. */
record ThinObstacles(Samples samples) {
  // In units.
  private static final double CLEAR_STEP = 12;
  private static final double SAME_SURFACE = 6;

  /** Puts back any line, one or two samples wide, that lies well before both its sides. */
  Grid keptIn(Grid depth) {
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
