package io.github.depthmend.internal.reference;

import io.github.depthmend.internal.Problem;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;

/** The valid samples that a frame's statistics are taken from, and their neighbourhoods. */
final class Probes {
  record Pixel(int x, int y) {}

  /** What is left of a sample after its neighbours' surface is taken away, scaled like noise. */
  record Residual(double value, double size) {}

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
  List<Offset> nearest(Pixel pixel) {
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

  /** From the eight neighbours at a distance, where all are valid. */
  List<Residual> gridResiduals(int lag) {
    return residuals(pixel -> mixedDifference((dx, dy) -> value(pixel, lag * dx, lag * dy)));
  }

  /** From the nearest samples, however sparse. */
  List<Residual> scatteredResiduals() {
    return residuals(this::planeResidual);
  }

  private List<Residual> residuals(ToDoubleFunction<Pixel> size) {
    return pixels.stream()
        .map(pixel -> new Residual(value(pixel, 0, 0), size.applyAsDouble(pixel)))
        .filter(residual -> !Double.isNaN(residual.size))
        .toList();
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

  /** The sizes of the guide's residuals, in its green channel. */
  static DoubleStream guideResiduals(Problem problem) {
    int width = problem.width() - 2;
    int height = problem.height() - 2;
    if (width < 1 || height < 1) {
      return DoubleStream.empty();
    }
    return subset(width, height, 1 + width * height / (WANTED / 4)).stream()
        .mapToDouble(
            p ->
                mixedDifference(
                    (dx, dy) -> problem.color((p.y + 1 + dy) * problem.width() + p.x + 1 + dx, 1)));
  }
}
