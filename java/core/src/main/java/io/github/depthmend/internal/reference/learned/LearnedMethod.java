package io.github.depthmend.internal.reference.learned;

import io.github.depthmend.internal.Effort;
import io.github.depthmend.internal.NoiseLaw;
import io.github.depthmend.internal.Plane;
import io.github.depthmend.internal.PlaneName;
import io.github.depthmend.internal.Problem;
import io.github.depthmend.internal.Solution;
import io.github.depthmend.internal.Stop;
import io.github.depthmend.internal.model.Networks;
import io.github.depthmend.internal.reference.common.Grid;
import io.github.depthmend.internal.reference.common.Limits;
import io.github.depthmend.internal.reference.measurement.Statistics;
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
  private final Networks networks;
  private final @Nullable History history;
  private final Statistics stats;
  private final Samples samples;

  public LearnedMethod(Problem problem, Networks networks, @Nullable History history) {
    this.problem = problem;
    this.networks = networks;
    this.history = history;
    stats = new Statistics(problem, history == null ? null : history.steadiness());
    samples = Samples.of(problem, stats);
  }

  public Solution run(DoubleConsumer progress) {
    Optional<Networks.Binned> binned = networks.binned().filter(any -> Bins.suit(problem, stats));
    return binned.isPresent() ? restoreBins(binned.get(), progress) : restoreSamples(progress);
  }

  private Solution restoreBins(Networks.Binned model, DoubleConsumer progress) {
    Bins bins = Bins.of(samples);
    Facts facts = new Facts(problem, stats, bins.sides().width);
    Colors guide = Colors.of(problem);
    Colors colors = guide.binned(problem.depthWidth(), problem.depthHeight());
    Passes passes = new Passes(facts, bins.samples());
    Estimate estimate =
        passes.run(
            model.pass(), colors, Estimate.startingAt(bins.sides(), bins.samples()), progress);
    estimate =
        flattened(
            facts, model.surfaces(), estimate, bins.samples(), colors, () -> progress.accept(1));
    estimate = fused(estimate, bins.samples(), colors);
    progress.accept(1);
    Grid depth = new Detail(facts, estimate, colors, samples, guide).depth();
    return solution(history == null ? depth : history.holdOutlines(depth), estimate, passes);
  }

  private Solution restoreSamples(DoubleConsumer progress) {
    Facts facts = new Facts(problem, stats, problem.depthWidth());
    Colors guide = Colors.of(problem);
    List<Step> steps = plan(guide);
    double total = steps.stream().mapToDouble(Step::pixels).sum();
    double done = 0;
    Passes passes = new Passes(facts, samples);
    Estimate estimate = Estimate.startingAt(samples.values(), samples);
    for (Step step : steps) {
      double before = done;
      estimate =
          passes.run(
              step.pass,
              step.guide,
              estimate,
              share -> progress.accept((before + share * step.pixels()) / total));
      done += step.pixels();
      if (step.pass.equals(networks.polish().orElse(networks.sensor()))) {
        double reached = done / total;
        if (networks.surfaces().isPresent()) {
          estimate =
              flattened(
                  facts,
                  networks.surfaces().get(),
                  estimate,
                  samples,
                  step.guide,
                  () -> progress.accept(reached));
        }
        estimate = fused(estimate, samples, step.guide);
      }
    }
    progress.accept(1);
    Grid depth = estimate.depth();
    if (!depth.hasSize(problem.width(), problem.height())) {
      Colors coarse = steps.get(steps.size() - 1).guide;
      depth =
          new Finish(estimate, coarse, facts.colorScale(guide.luma()), facts.plainBend(depth))
              .enlarge(
                  networks.finish().orElseThrow(), facts.conditions(guide.luma(), depth), guide);
    }
    return solution(depth, estimate, passes);
  }

  /** The depth is in units, at the guide's size. */
  private Solution solution(Grid depth, Estimate last, Passes passes) {
    boolean sameSize = depth.hasSize(problem.depthWidth(), problem.depthHeight());
    Grid result = fromUnits(sameSize ? new Guards(samples, stats).applyTo(depth) : depth);
    Grid bounded =
        last.depth().hasSize(result.width, result.height) ? result : fromUnits(last.depth());
    // Models of version 1 keep their results.
    if (networks.surfaces().isPresent()) {
      result = new Sides(problem, stats).takenIn(result);
    }
    return new Solution(
        result.toBuffer(),
        Map.of(
            PlaneName.UNCERTAINTY, widths(bounded, last.logBound(), 1),
            PlaneName.BANDWIDTH, widths(bounded, last.logBandwidth(), 2)),
        new Effort(
            passes.iterations,
            passes.solverSteps,
            Stop.COMPLETED,
            stats.inverse ? NoiseLaw.QUADRATIC : NoiseLaw.CONSTANT,
            stats.reportedNoise,
            passes.assemblySeconds,
            passes.solverSeconds));
  }

  private Grid fromUnits(Grid units) {
    DoubleSummaryStatistics range = history == null ? stats.range : history.range();
    return units.map(value -> stats.fromUnits(value, range));
  }

  /** Each grid doubles the last. The step to the guide's own is then from 1 to 2.5. */
  private List<Step> plan(Colors finest) {
    List<Step> steps = new ArrayList<>();
    Colors guide = finest;
    if (!guide.luma().hasSize(problem.depthWidth(), problem.depthHeight())) {
      int doublings =
          Math.max(
              1, (int) Math.ceil(Facts.doublings(problem.depthWidth(), problem.width()) - 1.0 / 3));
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

  private Estimate flattened(
      Facts facts,
      Networks.Surfaces model,
      Estimate before,
      Samples base,
      Colors guide,
      Runnable checkpoint) {
    // The enlarging passes remove noise too, and on a coarse grid the two would overdo it.
    double share =
        Math.min(1, problem.options().smoothing()) * Math.max(0.5, Math.min(1, 4 / facts.ratio()));
    Optional<Cells> found = Cells.of(before, base, stats);
    if (found.isEmpty()) {
      return before;
    }
    Cells cells = found.get();
    List<Grid> features = cells.features(guide, facts.colorScale(guide.luma()));
    return new Surfaces(model, cells, features, cells.conditions(facts.ratio()), checkpoint)
        .applyTo(before, share);
  }

  private Estimate fused(Estimate flat, Samples base, Colors guide) {
    if (history == null) {
      return flat;
    }
    History.Bounded fused =
        history.fuse(
            new History.Bounded(flat.depth(), flat.logBound()),
            stats,
            guide.luma(),
            base.confidence());
    return flat.movedTo(fused.depth(), fused.logBound());
  }

  /** Widths around the depth in the samples' units, for one pixel in {@code every} each way. */
  private Plane widths(Grid depth, Grid logWidths, int every) {
    Grid widths =
        Grid.of(
            (depth.width + every - 1) / every,
            (depth.height + every - 1) / every,
            (x, y) -> {
              double perUnit = stats.inverse ? Math.pow(depth.get(every * x, every * y), 2) : 1;
              double width = Limits.limitedExp(logWidths.get(every * x, every * y));
              return Math.max(
                  Float.MIN_NORMAL, Math.min(Float.MAX_VALUE, width * stats.unit * perUnit));
            });
    return widths.toPlane();
  }
}
