package io.github.depthmend.internal.reference.learned;

import io.github.depthmend.internal.reference.common.Grid;
import io.github.depthmend.internal.reference.common.Limits;
import io.github.depthmend.internal.reference.common.Offset;
import io.github.depthmend.internal.reference.learned.Network.Tensor;
import io.github.depthmend.internal.reference.measurement.Statistics;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;

/**
 * An estimate as the surface pass sees it: in whole cells of 4 × 4 pixels, and in levels, in which
 * planes are linear and ripples are about 1.
 */
final class Cells {
  static final int SIDE = 4;
  private static final int RIPPLE_PROBES = 2500;
  private static final int FEWEST_PROBES = 12;

  final int width;
  final int height;

  /** The share of pixels that have a sample. */
  final Grid measured;

  private final Statistics stats;
  private final Estimate estimate;
  private final double bend;
  private final Grid straight;
  private final Grid misfit;

  /** Between cells 1, 2 and 4 apart; none if the samples are too sparse. */
  private final List<Double> ripples = new ArrayList<>();

  private Cells(Estimate estimate, Samples samples, Statistics stats) {
    this.stats = stats;
    this.estimate = estimate;
    width = estimate.depth().width / SIDE;
    height = estimate.depth().height / SIDE;
    bend = votedBend();
    straight = estimate.depth().map(this::straightened);
    Grid known = samples.confidence().map(Math::signum);
    misfit =
        samples
            .values()
            .combine(straight, (sample, own) -> Limits.limited(straightened(sample) - own, 4))
            .combine(known, (change, share) -> change * share);
    measured = means(known);
    measureRipples();
  }

  /** Empty if the samples are too few or too sparse to show their ripples. */
  static Optional<Cells> of(Estimate estimate, Samples samples, Statistics stats) {
    return Optional.of(new Cells(estimate, samples, stats)).filter(c -> !c.ripples.isEmpty());
  }

  /** Of a pixel, from the centre of its cell. */
  static double place(int pixel) {
    return (pixel % SIDE - 1.5) / SIDE;
  }

  /** Wide terraces have no ripples, and in a small, crowded frame shape passes for them. */
  double ripple() {
    return Math.min(1.5, Math.hypot(ripples.get(1), Math.hypot(0.2 * stats.noise, 0.03)));
  }

  Grid pixelLevels() {
    double ripple = ripple();
    return straight.map(value -> value / ripple);
  }

  Grid levels() {
    return means(pixelLevels());
  }

  /** The depth whose level is {@code change} higher. */
  double moved(double depth, double change) {
    double way = change * ripple() * stretch(depth);
    return depth + way * stretch(depth) / Math.max(0.5, 1 - bend * way);
  }

  double[] conditions(double ratio) {
    return new double[] {
      2 * stats.noise - 1,
      2 * stats.smear,
      2 * stats.ties,
      stats.sharpness,
      Math.log(ripple()) + 1,
      Math.log(ripples.get(0) / ripple() + 0.2),
      Math.log(ripples.get(1) / ripple() + 0.2),
      Math.log(ripples.get(2) / ripple() + 0.2),
      Math.log(Math.max(1, Math.min(400, stats.spread)) / 50) / 2,
      stats.guideTrust,
      stats.inverse ? 1 : 0,
      Math.min(4, Math.log(ratio) / Math.log(2)) / 2
    };
  }

  List<Grid> features(Colors guide, double colorScale) {
    Grid levels = levels();
    List<Grid> tones = guide.axes().stream().map(a -> means(a).map(v -> v * colorScale)).toList();
    List<Grid> features = new ArrayList<>();
    for (Offset axis : List.of(new Offset(1, 0), new Offset(0, 1))) {
      features.add(soft(steps(levels, axis)));
      features.add(soft(steps(tones.get(0), axis)));
      features.add(
          soft(
              steps(tones.get(1), axis)
                  .combine(steps(tones.get(2), axis), (a, b) -> Math.abs(a) + Math.abs(b))));
      for (int lag = 1; lag <= 8; lag *= 2) {
        features.add(soft(bends(levels, lag * axis.dx(), lag * axis.dy(), 0)));
      }
    }
    double ripple = ripple();
    double farness = ripple * (stats.inverse ? stats.unit / stats.centre : bend);
    Grid removed = means(misfit.map(Math::abs));
    features.add(soft(bends(bends(levels, 2, 0, 0), 0, 2, 0).map(v -> Math.abs(v) / 3)));
    features.add(soft(roughness(levels).map(v -> 4 * v)));
    features.add(soft(removed.combine(measured, (v, share) -> v / (share + 0.05) / ripple)));
    features.add(means(estimate.logBound()).map(v -> (v - Math.log(ripple)) / 2));
    features.add(levels.map(v -> 2 * Limits.limited(v * farness, 1)));
    features.add(measured.map(share -> 1 - share));
    return features;
  }

  Tensor packed(List<Grid> channels) {
    return new Tensor(width, height, channels.stream().map(Grid::toFloats).toArray(float[][]::new));
  }

  static Grid soft(Grid grid) {
    float[] squashed = PassInputs.squashed(grid.map(v -> 2 * v));
    return grid.withEach(i -> 2 * squashed[i]);
  }

  private double stretch(double depth) {
    return Math.max(0.02, 1 + bend * depth);
  }

  private double straightened(double depth) {
    return depth / stretch(depth);
  }

  /**
   * Planes are linear in the inverse of a depth, but in a disparity as it is. Where neither the
   * user nor the noise has told which this is, triples of pixels vote.
   */
  private double votedBend() {
    if (stats.inverse || stats.disparity || stats.range.getMin() <= 0) {
      return 0;
    }
    double candidate = stats.unit / stats.centre;
    Grid depth = estimate.depth();
    Grid inverted = depth.map(u -> u / Math.max(0.02, 1 + candidate * u));
    int lag = Math.max(2, Math.min(depth.width, depth.height) / 12);
    int step = Math.max(1, lag / 3);
    double votes = 0;
    for (Offset far : List.of(new Offset(lag, 0), new Offset(0, lag))) {
      for (int y = far.dy(); y + far.dy() < depth.height; y += step) {
        for (int x = far.dx(); x + far.dx() < depth.width; x += step) {
          double asItIs = bendAt(depth, x, y, far.dx(), far.dy());
          double ifInverted =
              bendAt(inverted, x, y, far.dx(), far.dy())
                  * Math.pow(1 + candidate * depth.get(x, y), 2);
          votes += 1 / (1 + ifInverted * ifInverted) - 1 / (1 + asItIs * asItIs);
        }
      }
    }
    return votes > 0 ? candidate : 0;
  }

  /** As the noise is measured, but on the cells' mean samples. */
  private void measureRipples() {
    Grid raw =
        means(misfit)
            .combine(measured, (offset, share) -> share > 0.3 ? offset / share : Double.NaN)
            .combine(means(straight), Double::sum);
    int step = 1 + (int) Math.sqrt(Math.floorDiv(width * height, RIPPLE_PROBES));
    for (int lag = 1; lag <= 4; lag *= 2) {
      Grid mixed = bends(bends(raw, lag, 0, Double.NaN), 0, lag, Double.NaN);
      DoubleStream.Builder probes = DoubleStream.builder();
      for (int y = lag; y < height; y += step) {
        for (int x = lag; x < width; x += step) {
          probes.add(Math.abs(mixed.get(x, y)) / 6);
        }
      }
      double[] sizes = probes.build().filter(Double::isFinite).toArray();
      if (sizes.length >= FEWEST_PROBES) {
        ripples.add(Statistics.deviation(Arrays.stream(sizes)));
      } else if (ripples.isEmpty()) {
        return;
      } else {
        ripples.add(ripples.get(ripples.size() - 1));
      }
    }
  }

  /** Over each cell's pixels. */
  private Grid means(Grid pixels) {
    return means(pixels::get);
  }

  private Grid means(Grid.Formula pixels) {
    return Grid.of(
        width,
        height,
        (x, y) -> {
          double sum = 0;
          for (int i = 0; i < SIDE * SIDE; i++) {
            sum += pixels.at(SIDE * x + i % SIDE, SIDE * y + i / SIDE);
          }
          return sum / (SIDE * SIDE);
        });
  }

  /** The mean distance of a cell's pixels from their own plane. */
  private Grid roughness(Grid levels) {
    Grid fine = pixelLevels();
    double variance = (place(0) * place(0) + place(1) * place(1)) / 2;
    Grid across = means((x, y) -> fine.get(x, y) * place(x) / variance);
    Grid down = means((x, y) -> fine.get(x, y) * place(y) / variance);
    return means(
        (x, y) ->
            Math.abs(
                fine.get(x, y)
                    - levels.get(x / SIDE, y / SIDE)
                    - across.get(x / SIDE, y / SIDE) * place(x)
                    - down.get(x / SIDE, y / SIDE) * place(y)));
  }

  private static Grid steps(Grid grid, Offset axis) {
    return Grid.of(grid.width, grid.height, (x, y) -> grid.step(x, y, axis.dx(), axis.dy()));
  }

  private static double bendAt(Grid grid, int x, int y, int dx, int dy) {
    return grid.step(x, y, dx, dy) + grid.step(x, y, -dx, -dy);
  }

  /** Second differences, and {@code outside} where one of the three cells is. */
  private static Grid bends(Grid grid, int dx, int dy, double outside) {
    return Grid.of(
        grid.width,
        grid.height,
        (x, y) ->
            x < dx || y < dy || x + dx >= grid.width || y + dy >= grid.height
                ? outside
                : bendAt(grid, x, y, dx, dy));
  }
}
