package io.github.depthmend.internal.reference.learned;

import io.github.depthmend.NoiseModel;
import io.github.depthmend.Options;
import io.github.depthmend.ResultPlane;
import io.github.depthmend.StopReason;
import io.github.depthmend.internal.Plane;
import io.github.depthmend.internal.Problem;
import io.github.depthmend.internal.Solution;
import io.github.depthmend.internal.model.Networks;
import io.github.depthmend.internal.reference.common.Grid;
import io.github.depthmend.internal.reference.stream.History;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/** The accurate and fast presets; docs/method.md describes them. */
public final class LearnedMethod {
  private record Step(Networks.Pass pass, Colors guide) {
    int pixels() {
      return guide.luma().values.length;
    }
  }

  private final Problem problem;
  private final Options options;
  private final Networks networks;
  private final @Nullable History history;
  private final Statistics stats;
  private final Samples samples;
  private int iterations;
  private int solverSteps;
  private double assemblySeconds;
  private double solverSeconds;

  public LearnedMethod(Problem problem, Networks networks, @Nullable History history) {
    this.problem = problem;
    options = problem.options();
    this.networks = networks;
    this.history = history;
    stats = new Statistics(problem, history == null ? null : history.steadiness());
    samples = Samples.of(problem, stats);
  }

  public Solution run(DoubleConsumer progress) {
    Colors guide = Colors.of(problem);
    List<Step> steps = plan(guide);
    double total = steps.stream().mapToDouble(Step::pixels).sum();
    double done = 0;
    Estimate estimate = new Estimate(samples.values(), samples.reach(), samples.reach());
    for (Step step : steps) {
      double before = done;
      estimate =
          runPass(
              step,
              estimate,
              done == 0,
              share -> progress.accept((before + share * step.pixels()) / total));
      done += step.pixels();
      if (step.pass.equals(networks.polish().orElse(networks.sensor()))) {
        double reached = done / total;
        estimate = flattened(estimate, step.guide, () -> progress.accept(reached));
        if (history != null) {
          estimate = history.fuse(estimate, stats, step.guide.luma(), samples.confidence());
        }
      }
    }
    progress.accept(1);
    Grid units = estimate.depth();
    if (units.hasSize(problem.depthWidth(), problem.depthHeight())) {
      units = new ThinObstacles(samples).keptIn(withExactSamplesKept(units));
    }
    DoubleSummaryStatistics range = history == null ? stats.range : history.range();
    Grid depth = units.map(value -> stats.fromUnits(value, range));
    Grid result =
        depth.hasSize(problem.width(), problem.height())
            ? depth
            : finish(estimate, steps.get(steps.size() - 1).guide, guide)
                .map(value -> stats.fromUnits(value, range));
    // Models of version 1 keep their results.
    if (networks.surfaces().isPresent()) {
      result = new Sides(problem, stats).takenIn(result);
    }
    return new Solution(
        result.toBuffer(),
        Map.of(
            ResultPlane.UNCERTAINTY, widths(depth, estimate.logBound(), 1),
            ResultPlane.BANDWIDTH, widths(depth, estimate.logBandwidth(), 2)),
        null,
        1,
        iterations,
        solverSteps,
        StopReason.COMPLETED,
        stats.inverse ? NoiseModel.QUADRATIC : NoiseModel.CONSTANT,
        stats.reportedNoise,
        assemblySeconds,
        solverSeconds);
  }

  /** Each grid doubles the last. The step to the guide's own is then from 1 to 2.5. */
  private List<Step> plan(Colors finest) {
    List<Step> steps = new ArrayList<>();
    Colors guide = finest;
    if (!guide.luma().hasSize(problem.depthWidth(), problem.depthHeight())) {
      double ratio = (double) problem.width() / problem.depthWidth();
      int doublings = Math.max(1, (int) Math.ceil(log2(ratio) - 1.0 / 3));
      // The finish takes the last two steps at once, but never the first.
      if (networks.finish().isPresent() && doublings > 1) {
        doublings = Math.max(1, doublings - 2);
        guide = reduced(guide, doublings);
      }
      for (int k = doublings - 1; k >= 0; k--) {
        steps.add(0, new Step(networks.enlarge(), guide));
        guide = reduced(guide, k);
      }
    }
    if (networks.polish().isPresent()) {
      steps.add(0, new Step(networks.polish().get(), guide));
    }
    steps.add(0, new Step(networks.sensor(), guide));
    return steps;
  }

  private Colors reduced(Colors guide, int doublings) {
    return guide.reduced(
        problem.depthWidth() << doublings,
        Math.min(problem.height(), problem.depthHeight() << doublings));
  }

  private Estimate flattened(Estimate before, Colors guide, Runnable checkpoint) {
    Optional<Cells> found = networks.surfaces().flatMap(unused -> Cells.of(before, samples, stats));
    if (found.isEmpty()) {
      return before;
    }
    Cells cells = found.get();
    double ratio = (double) problem.width() / problem.depthWidth();
    // The enlarging passes remove noise too, and on a coarse grid the two would overdo it.
    double share = Math.min(1, options.smoothing()) * Math.max(0.5, Math.min(1, 4 / ratio));
    return new Surfaces(
            networks.surfaces().orElseThrow(),
            cells,
            cells.features(guide, colorScale(guide.luma())),
            cells.conditions(ratio),
            checkpoint)
        .applyTo(before, share);
  }

  private Grid finish(Estimate before, Colors coarse, Colors guide) {
    return new Finish(before, coarse, colorScale(guide.luma()), plainBend(before.depth()))
        .enlarge(networks.finish().orElseThrow(), conditions(guide.luma(), before.depth()), guide);
  }

  private double colorScale(Grid grid) {
    double noise = stats.guideNoise * grid.width / problem.width();
    return stats.guideTrust / (0.5 + 0.02 * stats.guideMean + noise);
  }

  /** The finer the grid, the less a low step gains from it. */
  private double plainBend(Grid grid) {
    return (0.07 + 0.003 * stats.spread) * Math.pow(0.5 * grid.width / problem.depthWidth(), 1.5);
  }

  private Estimate runPass(Step step, Estimate before, boolean first, DoubleConsumer progress) {
    long began = System.nanoTime();
    Grid grid = step.guide.luma();
    PassInputs inputs =
        new PassInputs(before, samples, step.guide, colorScale(grid), plainBend(before.depth()));
    Network network =
        new Network(step.pass.network(), conditions(grid, grid), tensor -> progress.accept(0));
    Prediction prediction = new Prediction(inputs, network.run(inputs.features()), first);
    Grid depth = inputs.start;
    int count = options.iterations().orElse(1);
    for (int done = 0; done < count; done++, iterations++) {
      double share = (done + 0.5) / count;
      progress.accept(share);
      PassSystem system = prediction.system(depth, options.smoothing(), step.pass.rounds());
      long assembled = System.nanoTime();
      assemblySeconds += (assembled - began) / 1e9;
      PassSystem.Swept swept = system.sweep();
      solverSteps += step.pass.rounds();
      if (options.solverTolerance().isPresent()) {
        solverSteps +=
            system.refine(
                swept, options.solverTolerance().getAsDouble(), () -> progress.accept(share));
      }
      depth = swept.depth();
      began = System.nanoTime();
      solverSeconds += (began - assembled) / 1e9;
    }
    return prediction.estimate(depth);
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

  /** What shifts a network's biases. It looks at {@code source}, to make {@code grid}. */
  private double[] conditions(Grid grid, Grid source) {
    return new double[] {
      2 * stats.noise - 1,
      2 * stats.smear,
      2 * stats.ties,
      stats.sharpness,
      Math.log(stats.density) / 3,
      Math.log(Math.max(1, Math.min(400, stats.spread)) / 50) / 2,
      Math.log1p(stats.guideNoise) / 2,
      stats.disparity ? 1 : 0,
      stats.inverse ? 1 : 0,
      Math.min(4, log2((double) grid.width / problem.depthWidth())) / 2,
      Math.min(4, log2((double) problem.width() / source.width)) / 2,
      grid.hasSize(problem.width(), problem.height()) ? 1 : 0
    };
  }

  /** Widths around the depth in the samples' units, for one pixel in {@code every} each way. */
  private Plane widths(Grid depth, Grid logWidths, int every) {
    Grid widths =
        Grid.of(
            (depth.width + every - 1) / every,
            (depth.height + every - 1) / every,
            (x, y) -> {
              double perUnit = stats.inverse ? Math.pow(depth.get(every * x, every * y), 2) : 1;
              double width = Prediction.limitedExp(logWidths.get(every * x, every * y));
              return Math.max(
                  Float.MIN_NORMAL, Math.min(Float.MAX_VALUE, width * stats.unit * perUnit));
            });
    return widths.toPlane();
  }

  private static double log2(double x) {
    return Math.log(x) / Math.log(2);
  }
}
