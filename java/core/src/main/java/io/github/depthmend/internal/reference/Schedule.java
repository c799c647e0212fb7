package io.github.depthmend.internal.reference;

import io.github.depthmend.Options;
import io.github.depthmend.Preset;
import io.github.depthmend.internal.Problem;
import io.github.depthmend.internal.reference.Fitted.Stage;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** The list of solves that restores a frame, from the coarsest grid to the guide's. */
final class Schedule {
  private record Effort(int links, int iterations, int steps, double minStep) {}

  /** For when a tolerance ends each solve instead. */
  private static final int STEP_LIMIT = 500;

  /** A last step of less than this would be a level that adds little. */
  private static final double SMALLEST_STEP = 1.3;

  final List<Level> levels = new ArrayList<>();

  /** Pooled until they have no holes. The first level starts from them. */
  final SampleGrid coarsest;

  private final Problem problem;
  private final Statistics stats;
  private final boolean fast;
  private final double ratio;

  Schedule(Problem problem, Statistics stats, SampleGrid sensor) {
    this.problem = problem;
    this.stats = stats;
    fast = problem.options().preset() == Preset.FAST;
    int columns = problem.depthWidth();
    int rows = problem.depthHeight();
    ratio = Math.sqrt((double) problem.width() * problem.height() / columns / rows);

    SampleGrid pooled = sensor.hasHoles() ? sensor.pooled() : sensor;
    for (; pooled.hasHoles(); pooled = pooled.pooled()) {
      levels.add(0, level(Stage.FILL, pooled.values().width, pooled.values().height, pooled, 0.5));
    }
    coarsest = pooled;
    levels.add(level(Stage.SENSOR, columns, rows, sensor, 1));
    for (int factor = fast ? 2 : 1; factor * SMALLEST_STEP < ratio; factor *= 2) {
      int width = Math.min(columns * factor, problem.width());
      int height = Math.min(rows * factor, problem.height());
      levels.add(level(Stage.REFINE, width, height, sensor, factor));
    }
    levels.add(level(Stage.REFINE, problem.width(), problem.height(), sensor, ratio));
  }

  private Level level(Stage stage, int width, int height, SampleGrid samples, double factor) {
    Options options = problem.options();
    Effort effort = effort(stage, factor, width == problem.width() && height == problem.height());
    int count = options.iterations().orElse(effort.iterations);
    List<Fitted> iterations =
        IntStream.range(0, count)
            .mapToObj(i -> new Fitted(options.preset(), stage, features(factor, i, count)))
            .toList();
    int steps =
        options.solverTolerance().isPresent() && effort.steps > 0 ? STEP_LIMIT : effort.steps;
    return new Level(
        stage,
        width,
        height,
        samples,
        stencil(effort.links),
        steps,
        effort.minStep,
        fast ? 1 : 2,
        iterations);
  }

  private Effort effort(Stage stage, double factor, boolean last) {
    if (fast) {
      if (factor > 3) {
        return new Effort(4, 1, 3 * factor > ratio ? 0 : 4, 0.3);
      }
      if (stage == Stage.FILL) {
        return new Effort(4, 2, 3, 0);
      }
      if (stage == Stage.REFINE) {
        return new Effort(6, 1, 4, 0);
      }
      return last ? new Effort(4, 2, 3, 0) : new Effort(6, 2, 4, 0);
    }
    if (factor > 3) {
      return last ? new Effort(12, 2, 4, 0.3) : new Effort(12, 3, 5, 0.15);
    }
    return stage == Stage.REFINE && last ? new Effort(14, 3, 7, 0) : new Effort(12, 4, 5, 0);
  }

  private static List<Offset> stencil(int links) {
    return switch (links) {
      case 4 -> mirrored(1, 0, 2, 2);
      case 6 -> mirrored(1, 0, 2, 2, 4, 0);
      case 12 -> mirrored(1, 0, 1, 1, 2, 1, 4, 0, 3, 3);
      default -> mirrored(1, 0, 1, 1, 3, 1, 4, 4, 5, 0, 8, 0);
    };
  }

  /** Each pair (dx, dy) with its mirror images, one of every two that are opposite. */
  private static List<Offset> mirrored(int... pairs) {
    List<Offset> offsets = new ArrayList<>();
    for (int i = 0; i < pairs.length; i += 2) {
      int a = pairs[i];
      int b = pairs[i + 1];
      offsets.addAll(
          List.of(new Offset(a, b), new Offset(-a, b), new Offset(b, a), new Offset(-b, a)));
    }
    return offsets.stream().filter(o -> o.dy() > 0 || o.dx() > 0).distinct().toList();
  }

  /** In the order of the table's columns. */
  private double[] features(double factor, int iteration, int iterations) {
    double octave = log2(Math.max(factor, 1));
    double last = Math.max(0, 1 - log2(ratio / factor));
    return new double[] {
      1,
      octave,
      Math.max(0, 1 - octave),
      last,
      log2(ratio) - 2,
      1 / ratio,
      Math.log(20 / Math.max(stats.spread, 3)),
      1 - stats.noise,
      Math.log(0.1 + 0.9 * stats.noise),
      Math.max(0, 1 - 100 * stats.noise),
      stats.inverse ? 1 : 0,
      stats.smear,
      stats.sharpness,
      Math.max(0, 1 - 2 * stats.density),
      Math.log(Math.hypot(1, stats.guideNoise * factor / ratio / 5)),
      iteration / Math.max(iterations - 1.0, 1),
      iteration == iterations - 1 ? last : 0
    };
  }

  private static double log2(double value) {
    return Math.log(value) / Math.log(2);
  }
}
