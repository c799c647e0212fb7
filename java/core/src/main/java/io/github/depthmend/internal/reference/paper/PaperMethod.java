package io.github.depthmend.internal.reference.paper;

import io.github.depthmend.internal.Effort;
import io.github.depthmend.internal.MethodOptions;
import io.github.depthmend.internal.NoiseLaw;
import io.github.depthmend.internal.PaperOptions;
import io.github.depthmend.internal.PlaneName;
import io.github.depthmend.internal.Problem;
import io.github.depthmend.internal.Solution;
import io.github.depthmend.internal.Stop;
import io.github.depthmend.internal.reference.common.ConjugateGradient;
import io.github.depthmend.internal.reference.common.Grid;
import java.util.Arrays;
import java.util.Map;
import java.util.function.DoubleConsumer;

/** One run of the paper preset, as docs/paper.md states it. Depth and bandwidth are in levels. */
public final class PaperMethod {
  private static final double DEFAULT_TOLERANCE = 0.01;

  private final MethodOptions options;
  private final PaperOptions model;
  private final PaperStart start;
  private final PaperSystem system;
  private final Grid depth;
  private Grid bandwidth;
  private int solverSteps;
  private double assemblySeconds;
  private double solverSeconds;

  public PaperMethod(Problem problem) {
    options = problem.options();
    model = options.paperModel();
    start = PaperStart.of(problem);
    system = new PaperSystem(problem);
    depth = start.depth().map(value -> value);
    bandwidth = depth.map(unused -> model.bandwidth());
  }

  public Solution run(DoubleConsumer progress) {
    boolean exactCount = options.iterations().isPresent();
    int limit = options.iterations().orElse(model.maxIterations());
    Stop reason = exactCount ? Stop.COMPLETED : Stop.ITERATION_LIMIT;
    int iterations = 0;
    while (iterations < limit && reason != Stop.CONVERGED) {
      double fraction = (double) iterations++ / limit;
      double meanChange = iterate(() -> progress.accept(fraction));
      if (!exactCount && meanChange < model.convergence()) {
        reason = Stop.CONVERGED;
      }
    }
    progress.accept(1);
    return new Solution(
        depth.map(levels -> inUnits(levels, start.floor())).toBuffer(),
        Map.of(PlaneName.BANDWIDTH, bandwidth.map(levels -> inUnits(levels, 0)).toPlane()),
        new Effort(
            iterations,
            solverSteps,
            reason,
            NoiseLaw.AUTO,
            Double.NaN,
            assemblySeconds,
            solverSeconds));
  }

  private double inUnits(double levels, double floor) {
    return Math.min(Float.MAX_VALUE, Math.max(floor, levels * start.level()));
  }

  /** Returns the mean change of the depth. */
  private double iterate(Runnable checkpoint) {
    long began = System.nanoTime();
    system.assemble(start, depth, bandwidth, checkpoint);
    if (model.adaptiveBandwidth()) {
      bandwidth = stepBandwidth(bandwidth, system, model);
    }
    long assembled = System.nanoTime();
    double[] change = new double[depth.values.length];
    solverSteps +=
        ConjugateGradient.solve(
            direction -> {
              checkpoint.run();
              return system.multiply(direction);
            },
            system.diagonal,
            system.residual,
            change,
            options.solverTolerance().orElse(DEFAULT_TOLERANCE));
    Arrays.setAll(depth.values, i -> depth.values[i] + change[i]);
    assemblySeconds += (assembled - began) / 1e9;
    solverSeconds += (System.nanoTime() - assembled) / 1e9;
    return Arrays.stream(change).map(Math::abs).sum() / change.length;
  }

  /** λ ← λ − τ g / Σω; then twice λ ← λ + τβ Δλ; then the floor. */
  static Grid stepBandwidth(Grid lambda, PaperSystem system, PaperOptions model) {
    double rate = model.bandwidthStep() / system.windowSum();
    Grid descended =
        Grid.ofIndex(
            lambda.width,
            lambda.height,
            i -> lambda.values[i] - rate * system.bandwidthGradient[i]);
    double diffusion = model.bandwidthStep() * model.bandwidthSmoothness();
    return diffuse(diffuse(descended, diffusion), diffusion)
        .map(value -> Math.max(value, model.minBandwidth()));
  }

  private static Grid diffuse(Grid grid, double rate) {
    return Grid.of(
        grid.width,
        grid.height,
        (x, y) -> {
          double across = grid.getClamped(x - 1, y) + grid.getClamped(x + 1, y);
          double down = grid.getClamped(x, y - 1) + grid.getClamped(x, y + 1);
          return grid.get(x, y) + rate * (across + down - 4 * grid.get(x, y));
        });
  }
}
