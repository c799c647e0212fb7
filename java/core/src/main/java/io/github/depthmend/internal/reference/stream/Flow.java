package io.github.depthmend.internal.reference.stream;

import io.github.depthmend.internal.reference.common.Axis;
import io.github.depthmend.internal.reference.common.Grid;
import java.util.ArrayList;
import java.util.List;

/**
 * Where each pixel was in the last frame, less where it is, by Lucas and Kanade on a pyramid.
 *
 * @param across in pixels of its own grid, as is {@code down}
 */
record Flow(Grid across, Grid down) {
  private static final int MOST_PIXELS = 40_000;
  private static final int LEAST_SIDE = 16;

  /** Where the squared gradient is below this, a pixel follows its neighbours. */
  private static final double STIFFNESS = 5;

  static Flow between(Grid luma, Grid earlierLuma) {
    List<Grid> now = details(luma);
    List<Grid> then = details(earlierLuma);
    Flow flow = new Flow(new Grid(1, 1), new Grid(1, 1));
    for (int level = now.size() - 1; level >= 0; level--) {
      flow = flow.enlargedTo(now.get(level)).improved(now.get(level), then.get(level));
    }
    return flow.enlargedTo(luma);
  }

  /** Each level less its local mean, which a change of exposure leaves nearly alone. */
  private static List<Grid> details(Grid luma) {
    int width = luma.width;
    int height = luma.height;
    while (width * height > MOST_PIXELS) {
      width = (width + 1) / 2;
      height = (height + 1) / 2;
    }
    List<Grid> levels = new ArrayList<>();
    Grid level = luma.resize(width, height, Axis::box);
    while (true) {
      levels.add(level.combine(mean(level), (own, around) -> own - around));
      if (Math.min(level.width, level.height) < LEAST_SIDE) {
        return levels;
      }
      level = level.resize((level.width + 1) / 2, (level.height + 1) / 2, Axis::box);
    }
  }

  private Flow enlargedTo(Grid grid) {
    return new Flow(
        across.enlargedTo(grid).map(shift -> shift * grid.width / across.width),
        down.enlargedTo(grid).map(shift -> shift * grid.height / down.height));
  }

  /** The equations are for the whole flow and not for its change, so a window's mean smooths it. */
  private Flow improved(Grid now, Grid then) {
    Grid gx =
        Grid.of(
            now.width, now.height, (x, y) -> (now.step(x, y, 1, 0) - now.step(x, y, -1, 0)) / 2);
    Grid gy =
        Grid.of(
            now.width, now.height, (x, y) -> (now.step(x, y, 0, 1) - now.step(x, y, 0, -1)) / 2);
    Grid wanted =
        Grid.of(
            now.width,
            now.height,
            (x, y) -> {
              double u = across.get(x, y);
              double v = down.get(x, y);
              double change = then.interpolate(x + u, y + v) - now.get(x, y);
              return gx.get(x, y) * u + gy.get(x, y) * v - change;
            });
    double[] xx = mean(gx.map(g -> g * g + STIFFNESS)).values;
    double[] xy = mean(gx.combine(gy, (a, b) -> a * b)).values;
    double[] yy = mean(gy.map(g -> g * g + STIFFNESS)).values;
    double[] p = rightSide(gx, wanted, across);
    double[] q = rightSide(gy, wanted, down);
    return new Flow(
        now.withEach(i -> (yy[i] * p[i] - xy[i] * q[i]) / (xx[i] * yy[i] - xy[i] * xy[i])),
        now.withEach(i -> (xx[i] * q[i] - xy[i] * p[i]) / (xx[i] * yy[i] - xy[i] * xy[i])));
  }

  private static double[] rightSide(Grid gradient, Grid wanted, Grid flow) {
    return mean(flow.withEach(
            i -> gradient.values[i] * wanted.values[i] + STIFFNESS * flow.values[i]))
        .values;
  }

  /** Of 5 × 5 pixels. */
  private static Grid mean(Grid grid) {
    return Grid.of(
        grid.width,
        grid.height,
        (x, y) -> {
          double total = 0;
          for (int i = 0; i < 25; i++) {
            total += grid.getClamped(x + i % 5 - 2, y + i / 5 - 2);
          }
          return total / 25;
        });
  }
}
