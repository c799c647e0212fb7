package io.github.depthmend.internal.reference;

import io.github.depthmend.internal.Problem;

/** The guide on one level's grid, along three orthogonal axes, in levels. */
record Colors(Grid luma, Grid redBlue, Grid magentaGreen) {
  static Colors of(Problem problem) {
    return new Colors(
        axis(problem, 1, 1, 1, 3),
        axis(problem, 1, 0, -1, Math.sqrt(6)),
        axis(problem, 1, -2, 1, Math.sqrt(18)));
  }

  private static Grid axis(Problem p, int red, int green, int blue, double length) {
    return Grid.ofIndex(
        p.width(),
        p.height(),
        i -> (red * p.color(i, 0) + green * p.color(i, 1) + blue * p.color(i, 2)) / length);
  }

  Colors reduced(int width, int height) {
    return luma.hasSize(width, height)
        ? this
        : new Colors(
            luma.resize(width, height, Axis::box),
            redBlue.resize(width, height, Axis::box),
            magentaGreen.resize(width, height, Axis::box));
  }

  /** From 0 to 1: how like pixel j of {@code other} pixel i is. */
  double likeness(int i, Colors other, int j, double lumaSigma, double chromaSigma) {
    double brightness = (luma.values[i] - other.luma.values[j]) / lumaSigma;
    double first = (redBlue.values[i] - other.redBlue.values[j]) / chromaSigma;
    double second = (magentaGreen.values[i] - other.magentaGreen.values[j]) / chromaSigma;
    return Bell.ofSquare(brightness * brightness + first * first + second * second);
  }
}
