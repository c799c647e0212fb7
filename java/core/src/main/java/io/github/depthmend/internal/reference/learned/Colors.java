package io.github.depthmend.internal.reference.learned;

import io.github.depthmend.internal.Problem;
import io.github.depthmend.internal.reference.common.Axis;
import io.github.depthmend.internal.reference.common.Grid;
import java.util.List;

/** The guide on one grid, in levels. */
record Colors(Grid luma, Grid redBlue, Grid green) {
  static Colors of(Problem problem) {
    return new Colors(
        axis(problem, 1, 1, 1, 3), axis(problem, 1, 0, -1, 2), axis(problem, -1, 2, -1, 4));
  }

  private static Grid axis(Problem p, int red, int green, int blue, double length) {
    return Grid.ofIndex(
        p.width(),
        p.height(),
        i -> (red * p.color(i, 0) + green * p.color(i, 1) + blue * p.color(i, 2)) / length);
  }

  List<Grid> axes() {
    return List.of(luma, redBlue, green);
  }

  Colors reduced(int width, int height) {
    return resampled(Axis.box(luma.width, width), Axis.box(luma.height, height));
  }

  /** On the grid of the bins of so many samples. */
  Colors binned(int columns, int rows) {
    return resampled(Axis.pairs(luma.width, columns), Axis.pairs(luma.height, rows));
  }

  private Colors resampled(Axis across, Axis down) {
    return new Colors(
        luma.resample(across, down), redBlue.resample(across, down), green.resample(across, down));
  }

  /** The squared distance from a pixel's colour to that of the pixel at an offset. */
  double contrast(int x, int y, int dx, int dy) {
    double total = 0;
    for (Grid axis : axes()) {
      total += Math.pow(axis.step(x, y, dx, dy), 2);
    }
    return total;
  }
}
