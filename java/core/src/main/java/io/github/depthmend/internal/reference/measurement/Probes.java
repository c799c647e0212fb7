package io.github.depthmend.internal.reference.measurement;

import io.github.depthmend.internal.Problem;
import io.github.depthmend.internal.reference.common.Grid;
import io.github.depthmend.internal.reference.common.Offset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;

/** The valid samples that a frame's statistics are taken from, and their neighbourhoods. */
final class Probes {
  record Pixel(int x, int y) {}

  /**
   * A sample, with what its neighbours show. Each figure is NaN where they are missing.
   *
   * @param residuals what is left when the neighbours' surface is taken away, scaled like noise:
   *     with the nearest ones, and with two wider rings
   * @param steps how far the next samples across and down differ
   */
  record Probe(double value, List<Double> residuals, List<Double> steps) {
    Probe inverted() {
      UnaryOperator<Double> scale = size -> size / (value * value);
      return new Probe(
          1 / value, residuals.stream().map(scale).toList(), steps.stream().map(scale).toList());
    }
  }

  private static final int WANTED = 6144;

  /** NaN where missing. */
  private final Grid samples;

  final int validCount;
  final List<Pixel> pixels;

  Probes(Problem problem) {
    samples = Grid.ofIndex(problem.depthWidth(), problem.depthHeight(), i -> problem.samples()[i]);
    validCount = (int) Arrays.stream(samples.values).filter(Double::isFinite).count();
    List<Pixel> some = validSubset(1 + validCount / WANTED);
    pixels = some.isEmpty() ? validSubset(1) : some;
  }

  private List<Pixel> validSubset(int step) {
    return subset(samples.width, samples.height, step).stream()
        .filter(pixel -> !Double.isNaN(value(pixel, 0, 0)))
        .toList();
  }

  /** One pixel in {@code step}: mirror-symmetric, and shifting from row to row. */
  private static List<Pixel> subset(int width, int height, int step) {
    List<Pixel> chosen = new ArrayList<>();
    for (int y = 0; y < height; y++) {
      int hash = (Math.min(y, height - 1 - y) * 0x9e3779b1) >>> 8;
      for (int x = hash % step; 2 * x < width; x += step) {
        chosen.add(new Pixel(x, y));
        if (2 * x + 1 < width) {
          chosen.add(new Pixel(width - 1 - x, y));
        }
      }
    }
    return chosen;
  }

  /** A sample near a pixel; NaN if it is missing or outside. */
  double value(Pixel pixel, int dx, int dy) {
    int x = pixel.x + dx;
    int y = pixel.y + dy;
    return x < 0 || y < 0 || x >= samples.width || y >= samples.height
        ? Double.NaN
        : samples.get(x, y);
  }

  /** The valid samples on whole square rings around a pixel, until there are eight. */
  private List<Offset> nearest(Pixel pixel) {
    List<Offset> found = new ArrayList<>();
    for (int ring = 1; ring <= 16 && found.size() < 8; ring++) {
      for (int dy = -ring; dy <= ring; dy++) {
        for (int dx = -ring; dx <= ring; dx += Math.abs(dy) == ring ? 1 : 2 * ring) {
          if (!Double.isNaN(value(pixel, dx, dy))) {
            found.add(new Offset(dx, dy));
          }
        }
      }
    }
    return found;
  }

  /** {@code lag} is the distance of the middle ring. A ring that is rarely whole is replaced. */
  List<Probe> measure(int lag) {
    double[] narrow = gridResiduals(1);
    boolean scattered = isRare(narrow, 10);
    double[] own = scattered ? pixels.stream().mapToDouble(this::planeResidual).toArray() : narrow;
    double[] wide = scattered ? own : orElse(gridResiduals(lag), own);
    double[] widest = scattered ? own : orElse(gridResiduals(2 * lag), wide);
    List<Probe> probes = new ArrayList<>();
    for (int i = 0; i < pixels.size(); i++) {
      Pixel pixel = pixels.get(i);
      double value = value(pixel, 0, 0);
      List<Double> steps =
          List.of(Math.abs(value(pixel, 1, 0) - value), Math.abs(value(pixel, 0, 1) - value));
      probes.add(new Probe(value, List.of(own[i], wide[i], widest[i]), steps));
    }
    return probes;
  }

  private double[] gridResiduals(int lag) {
    return pixels.stream()
        .mapToDouble(pixel -> mixedDifference((dx, dy) -> value(pixel, lag * dx, lag * dy)))
        .toArray();
  }

  private static double[] orElse(double[] residuals, double[] narrower) {
    return isRare(residuals, 20) ? narrower : residuals;
  }

  private static boolean isRare(double[] residuals, int oneIn) {
    return oneIn * Arrays.stream(residuals).filter(Double::isFinite).count() < residuals.length;
  }

  /** The second difference in x of the second difference in y: 0 on planes and upright edges. */
  private static double mixedDifference(Grid.Formula around) {
    IntToDoubleFunction across = dy -> around.at(-1, dy) - 2 * around.at(0, dy) + around.at(1, dy);
    return Math.abs(
            across.applyAsDouble(-1) - 2 * across.applyAsDouble(0) + across.applyAsDouble(1))
        / 6;
  }

  /** The distance from a least-squares plane through the nearest samples. */
  private double planeResidual(Pixel pixel) {
    List<Offset> near = nearest(pixel);
    int n = near.size();
    if (n < 4) {
      return Double.NaN;
    }
    double ridge = 1e-3; // for neighbours that lie on one line
    double meanX = sum(near, Offset::dx) / n;
    double meanY = sum(near, Offset::dy) / n;
    double xx = ridge + sum(near, o -> (o.dx() - meanX) * (o.dx() - meanX));
    double xy = sum(near, o -> (o.dx() - meanX) * (o.dy() - meanY));
    double yy = ridge + sum(near, o -> (o.dy() - meanY) * (o.dy() - meanY));
    double alongX = (yy * meanX - xy * meanY) / (xx * yy - xy * xy);
    double alongY = (xx * meanY - xy * meanX) / (xx * yy - xy * xy);
    double miss =
        sum(
            near,
            o ->
                (value(pixel, o.dx(), o.dy()) - value(pixel, 0, 0))
                    * (1.0 / n - alongX * (o.dx() - meanX) - alongY * (o.dy() - meanY)));
    return Math.abs(miss) / Math.sqrt(1 + 1.0 / n + alongX * meanX + alongY * meanY);
  }

  private static double sum(List<Offset> offsets, ToDoubleFunction<Offset> term) {
    return offsets.stream().mapToDouble(term).sum();
  }

  /** Between the pixels at the centres of two samples, summed over the channels. */
  static int colorDistance(Problem problem, Pixel a, Pixel b) {
    int distance = 0;
    for (int c = 0; c < 3; c++) {
      distance +=
          Math.abs(problem.color(centreOf(problem, a), c) - problem.color(centreOf(problem, b), c));
    }
    return distance;
  }

  private static int centreOf(Problem problem, Pixel sample) {
    long x = (2L * sample.x + 1) * problem.width() / (2L * problem.depthWidth());
    long y = (2L * sample.y + 1) * problem.height() / (2L * problem.depthHeight());
    return (int) (y * problem.width() + x);
  }

  /** Of the guide's green channel, with the nearest residual alone. */
  static List<Probe> ofGuide(Problem problem) {
    int width = problem.width() - 2;
    int height = problem.height() - 2;
    if (width < 1 || height < 1) {
      return List.of();
    }
    List<Probe> probes = new ArrayList<>();
    for (Pixel p : subset(width, height, 1 + width * height / (WANTED / 4))) {
      Grid.Formula green =
          (dx, dy) -> problem.color((p.y + 1 + dy) * problem.width() + p.x + 1 + dx, 1);
      probes.add(new Probe(green.at(0, 0), List.of(mixedDifference(green)), List.of()));
    }
    return probes;
  }
}
