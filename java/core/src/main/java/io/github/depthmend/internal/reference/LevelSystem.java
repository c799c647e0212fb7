package io.github.depthmend.internal.reference;

import io.github.depthmend.Options;
import io.github.depthmend.internal.reference.Fitted.Constant;
import io.github.depthmend.internal.reference.Fitted.Stage;
import java.util.Arrays;
import java.util.List;

/** The linear system of each iteration on one level, as docs/method.md states it. */
final class LevelSystem {
  /** What stays the same through a level's iterations. */
  record Scene(Colors colors, Shape.Slopes slopes, Grid critical) {}

  final double[] residual;

  /** Of the preconditioner. It is infinite where a pixel is left alone. */
  final double[] diagonal;

  private final Level level;
  private final Scene scene;
  private final Options options;
  private final Statistics stats;
  private final Axis across;
  private final Axis down;
  private final double[][] links;
  private Grid trust;

  LevelSystem(Level level, Scene scene, Options options, Statistics stats) {
    this.level = level;
    this.scene = scene;
    this.options = options;
    this.stats = stats;
    trust = level.samples().weights();
    Axis.Kind footprint =
        level.hasOwnSamples()
            ? Axis::box
            : Axis.softBox(
                Math.min(2, level.constant(Constant.FOOTPRINT)),
                Math.min(1, level.constant(Constant.SOFTNESS)));
    across = footprint.between(level.width(), trust.width);
    down = footprint.between(level.height(), trust.height);
    residual = new double[level.width() * level.height()];
    diagonal = new double[residual.length];
    links = new double[level.stencil().size()][residual.length];
  }

  void assemble(Grid depth, Fitted c) {
    assembleSamples(depth, c);
    assembleLinks(depth, c);
    double gain = 1 + Math.pow(level.constant(Constant.EDGE_SCALE) / level.minStep(), 2);
    for (int i = 0; i < diagonal.length; i++) {
      double activity = level.minStep() > 0 ? Math.min(1, gain * scene.critical.values[i]) : 1;
      diagonal[i] = (diagonal[i] + 1e-12) / activity;
    }
  }

  private void assembleSamples(Grid depth, Fitted c) {
    // On their own grid, samples without noise are all but fixed.
    double gain =
        level.hasOwnSamples() && level.stage() != Stage.FILL
            ? 1 / (stats.noise * stats.noise + 1e-5)
            : 1;
    double knee = c.get(Constant.DATA_KNEE);
    Grid misses = level.samples().values().combine(depth.resample(across, down), (y, d) -> y - d);
    trust =
        level.samples().weights().combine(misses, (w, r) -> gain * w / (1 + r * r / (knee * knee)));
    System.arraycopy(pull(misses), 0, residual, 0, residual.length);
    Arrays.setAll(
        diagonal, i -> level.hasOwnSamples() ? trust.values[i] : c.get(Constant.DATA_DIAGONAL));
  }

  /** What values on the samples' grid do to the pixels under their footprints. */
  private double[] pull(Grid misses) {
    double area = (double) residual.length / trust.values.length;
    return misses
        .combine(trust, (miss, weight) -> area * weight * miss)
        .spread(across, down)
        .values;
  }

  private void assembleLinks(Grid depth, Fitted c) {
    List<Offset> stencil = level.stencil();
    double[] strengths =
        stencil.stream()
            .mapToDouble(o -> Math.pow(Math.hypot(o.dx(), o.dy()), -c.get(Constant.FALLOFF)))
            .toArray();
    double smoothing = level.stage() == Stage.FILL ? 1 : options.smoothing();
    double scale =
        smoothing
            * c.get(Constant.SMOOTHNESS)
            / c.get(Constant.KNEE)
            / Arrays.stream(strengths).sum();
    double[] slopeX = scene.slopes.x().values;
    double[] slopeY = scene.slopes.y().values;
    for (int k = 0; k < links.length; k++) {
      Offset offset = stencil.get(k);
      double[] weights = links[k];
      double strength = scale * strengths[k];
      offset.forEachPair(
          level.width(),
          level.height(),
          (i, j) -> {
            double rise =
                (offset.dx() * (slopeX[i] + slopeX[j]) + offset.dy() * (slopeY[i] + slopeY[j])) / 2;
            double excess = depth.values[j] - depth.values[i] - rise;
            weights[i] = strength * weight(i, j, excess, c);
            residual[i] += weights[i] * excess;
            residual[j] -= weights[i] * excess;
            diagonal[i] += weights[i];
            diagonal[j] += weights[i];
          });
    }
  }

  private double weight(int i, int j, double excess, Fitted c) {
    double[] criticals = scene.critical.values;
    double critical = Math.max(criticals[i], criticals[j]);
    double likeness =
        scene.colors.likeness(
            i, scene.colors, j, c.get(Constant.LUMA_SIGMA), c.get(Constant.CHROMA_SIGMA));
    double byColor =
        blend(c.get(Constant.PLAIN_FLOOR), c.get(Constant.COLOR_FLOOR), critical)
            + blend(c.get(Constant.PLAIN_GAIN), 1, critical) * likeness;
    double byDepth =
        (Bell.ofSquare(
                    excess
                        * excess
                        * inverseSquare(c, Constant.BANDWIDTH, Constant.PLAIN_BANDWIDTH, critical))
                + c.get(Constant.TAIL))
            / Math.sqrt(
                1
                    + excess
                        * excess
                        * inverseSquare(c, Constant.KNEE, Constant.PLAIN_KNEE, critical));
    return byColor * byDepth * byShadow((criticals[j] - criticals[i]) * excess, c);
  }

  /** A hole that lies behind its neighbour may be that neighbour's shadow, and is let go. */
  private double byShadow(double holeAbove, Fitted c) {
    if (level.stage() == Stage.REFINE) {
      return 1;
    }
    double behind =
        Math.max(0, stats.largerIsNearer ? -holeAbove : holeAbove) / c.get(Constant.SHADOW_DEPTH);
    return 1 / (1 + c.get(Constant.SHADOW_RELEASE) * (1 - Bell.ofSquare(4 * behind * behind)));
  }

  /** 1 / σ² for a width that is {@code plainShare} times as large between plain pixels. */
  static double inverseSquare(Fitted c, Constant width, Constant plainShare, double critical) {
    double share = c.get(plainShare);
    return blend(1 / (share * share), 1, critical) / (c.get(width) * c.get(width));
  }

  private static double blend(double plain, double critical, double share) {
    return plain + (critical - plain) * share;
  }

  double[] multiply(double[] vector) {
    double[] product =
        pull(Grid.ofIndex(level.width(), level.height(), i -> vector[i]).resample(across, down));
    for (int k = 0; k < links.length; k++) {
      double[] weights = links[k];
      level
          .stencil()
          .get(k)
          .forEachPair(
              level.width(),
              level.height(),
              (i, j) -> {
                double flow = weights[i] * (vector[i] - vector[j]);
                product[i] += flow;
                product[j] -= flow;
              });
    }
    return product;
  }
}
