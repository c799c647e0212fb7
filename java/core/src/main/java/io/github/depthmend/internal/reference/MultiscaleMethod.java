package io.github.depthmend.internal.reference;

import io.github.depthmend.NoiseModel;
import io.github.depthmend.Preset;
import io.github.depthmend.StopReason;
import io.github.depthmend.internal.Problem;
import io.github.depthmend.internal.Solution;
import io.github.depthmend.internal.reference.Fitted.Constant;
import io.github.depthmend.internal.reference.Fitted.Stage;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** One run of the accurate or the fast preset, as docs/method.md states them. */
final class MultiscaleMethod {
  /** Where the native back end's floats have nothing left to gain. */
  private static final double SMALLEST_TOLERANCE = 1e-6;

  private final Problem problem;
  private final DoubleConsumer progress;
  private final Statistics stats;
  private final DoubleUnaryOperator inSampleUnits;
  private final List<Level> levels;
  private final double totalCost;

  private Grid depth;
  private Grid bandwidth;
  private Shape.SlopeCells slopes;
  private Shape.Bounds bounds;

  private double cost;
  private int iterations;
  private int solverSteps;
  private double assemblySeconds;
  private double solverSeconds;

  MultiscaleMethod(Problem problem, DoubleConsumer progress) {
    this.problem = problem;
    this.progress = progress;
    Probes probes = new Probes(problem);
    stats = new Statistics(problem, probes);
    SampleGrid sensor = SampleGrid.of(problem, probes, stats);
    inSampleUnits = denormaliser(problem, stats, sensor);
    Schedule schedule = new Schedule(problem, stats, sensor);
    levels = schedule.levels;
    totalCost = levels.stream().mapToDouble(l -> l.cost() * l.iterations().size()).sum();
    depth = schedule.coarsest.values();
    // The first levels replace these before they are read.
    bandwidth = depth;
    slopes = new Shape.SlopeCells(depth, depth, 1, 1);
    bounds = new Shape.Bounds(depth, depth);
  }

  /** Keeps results within the range of the trusted samples. */
  private static DoubleUnaryOperator denormaliser(
      Problem problem, Statistics stats, SampleGrid sensor) {
    DoubleSummaryStatistics range =
        IntStream.range(0, problem.samples().length)
            .filter(i -> sensor.weights().values[i] > 0)
            .mapToDouble(i -> problem.samples()[i])
            .summaryStatistics();
    return solved -> {
      double value = solved * stats.unit + stats.centre;
      double sample = stats.inverse ? 1 / Math.max(Double.MIN_NORMAL, value) : value;
      return Math.max(range.getMin(), Math.min(range.getMax(), sample));
    };
  }

  Solution run() {
    List<Colors> pyramid = new ArrayList<>(List.of(Colors.of(problem)));
    for (int i = levels.size() - 2; i >= 0; i--) {
      pyramid.add(0, pyramid.get(0).reduced(levels.get(i).width(), levels.get(i).height()));
    }
    for (int i = 0; i < levels.size(); i++) {
      Level level = levels.get(i);
      Grid critical =
          level.stage() == Stage.REFINE
              ? startRefining(level, pyramid.get(i))
              : startFilling(level, pyramid.get(i));
      if (level.steps() > 0) {
        solve(
            level,
            new LevelSystem.Scene(
                pyramid.get(i), slopes.at(level.width(), level.height()), critical));
      }
    }
    return new Solution(
        depth.map(inSampleUnits).toFloats(),
        bandwidth.toFloats(),
        bandwidth.width,
        bandwidth.height,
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

  /** Starts from the samples, and from the coarser level in their holes, which it returns. */
  private Grid startFilling(Level level, Colors levelColors) {
    Grid holes = level.samples().holes();
    enlarge(level, levelColors, holes);
    double[] samples = level.samples().values().values;
    double[] coarser = depth.values;
    depth =
        Grid.ofIndex(
            level.width(),
            level.height(),
            i -> samples[i] + holes.values[i] * (coarser[i] - samples[i]));
    slopes = Shape.slopes(depth, level);
    return holes;
  }

  /** Starts from the level before, and returns how near each pixel is to one of its edges. */
  private Grid startRefining(Level level, Colors levelColors) {
    if (depth.hasSize(problem.depthWidth(), problem.depthHeight())) {
      slopes = Shape.slopes(depth, level);
      bounds = Shape.bounds(depth, level);
    }
    double halfCritical = Math.pow(level.constant(Constant.EDGE_SCALE), 2);
    DoubleUnaryOperator toCritical = energy -> energy / (energy + halfCritical);
    Grid energy = Shape.edgeEnergy(depth, slopes.at(depth.width, depth.height), level);
    bandwidth = bandwidthOf(level, energy.map(toCritical));
    Grid critical = energy.resize(level.width(), level.height(), Axis::linear).map(toCritical);
    enlarge(level, levelColors, critical);
    return critical;
  }

  /** In the samples' units. */
  private Grid bandwidthOf(Level level, Grid critical) {
    Fitted last = level.iterations().get(level.iterations().size() - 1);
    return depth.combine(
        critical,
        (value, share) ->
            (stats.inverse ? Math.pow(inSampleUnits.applyAsDouble(value), 2) : 1)
                * stats.unit
                / Math.sqrt(
                    LevelSystem.inverseSquare(
                        last, Constant.BANDWIDTH, Constant.PLAIN_BANDWIDTH, share)));
  }

  private void enlarge(Level level, Colors levelColors, Grid critical) {
    if (!depth.hasSize(level.width(), level.height())) {
      depth =
          GuidedEnlargement.of(
              depth, levelColors.reduced(depth.width, depth.height), levelColors, critical, level);
    }
  }

  private void solve(Level level, LevelSystem.Scene scene) {
    LevelSystem system = new LevelSystem(level, scene, problem.options(), stats);
    for (Fitted constants : level.iterations()) {
      iterate(level, system, constants);
      cost += level.cost();
      progress.accept(Math.min(1, cost / totalCost));
    }
    if (level.stage() == Stage.SENSOR && problem.options().preset() == Preset.ACCURATE) {
      depth = new HoleVote(stats, level.samples(), scene, depth).result();
    }
    if (!level.hasOwnSamples()) {
      depth = bounds.applyTo(depth, scene.critical());
    }
  }

  private void iterate(Level level, LevelSystem system, Fitted constants) {
    long began = System.nanoTime();
    system.assemble(depth, constants);
    long assembled = System.nanoTime();
    Grid change = new Grid(depth.width, depth.height);
    solverSteps +=
        ConjugateGradient.solve(
            system::multiply,
            system.diagonal,
            system.residual,
            change.values,
            ConjugateGradient.Norm.PRECONDITIONED,
            Math.max(SMALLEST_TOLERANCE, problem.options().solverTolerance().orElse(0)),
            level.steps());
    double odds = constants.get(Constant.RELAXATION);
    depth = depth.combine(change, (d, step) -> d + 1.8 * odds / (0.8 + odds) * step);
    iterations++;
    assemblySeconds += (assembled - began) / 1e9;
    solverSeconds += (System.nanoTime() - assembled) / 1e9;
  }
}
