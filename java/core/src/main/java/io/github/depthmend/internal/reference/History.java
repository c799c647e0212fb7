package io.github.depthmend.internal.reference;

import io.github.depthmend.Camera;
import io.github.depthmend.internal.Motion;
import io.github.depthmend.internal.Problem;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.DoubleSummaryStatistics;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * What a stream keeps of its past frames, on the sensor's grid; docs/video.md describes its use.
 */
final class History {
  private static final int BLOCK = 16;
  private static final double FLOW_NOISE = 0.3;
  private static final double STRADDLE = 1;
  private static final double WIDEST_AGREEMENT = 6;
  private static final double MOST_MOVING_FRAMES = 1.5;
  private static final double DRIFT_SHARE = 0.25;
  private static final double DRIFT_NOISE = 0.3;
  private static final double LEAST_AGREEING = 0.3;
  private static final double MOST_FRAMES = 5;
  private static final double AGEING = 1.15;

  /** After so many frames, a held depth has long aged out. */
  private static final int RANGES = 32;

  /** A frame in the units of its statistics. {@code count} is how many frames a pixel is worth. */
  private record Kept(Statistics stats, Grid depth, Grid bound, Grid count, Grid luma) {}

  /** The way back to the last frame, and what it does to the depth. */
  private record Way(Flow flow, Grid lift) {}

  /** The history as this frame sees it. {@code match} is how surely it shows the same points. */
  private record Carried(
      Grid depth, Grid bound, Grid count, Grid match, Grid inside, Grid moving) {}

  private final Deque<DoubleSummaryStatistics> ranges = new ArrayDeque<>();
  private Steadiness steadiness = new Steadiness();
  private @Nullable Kept kept;
  private @Nullable Motion motion;
  private double guideShare;

  void expect(Problem problem, @Nullable Motion moved) {
    if (kept != null && !kept.depth.hasSize(problem.depthWidth(), problem.depthHeight())) {
      kept = null;
      steadiness = new Steadiness();
    }
    motion = moved;
    guideShare = (double) problem.depthWidth() / problem.width();
  }

  Steadiness steadiness() {
    return steadiness;
  }

  /** Of the recent frames' samples, which a hole may hold. */
  DoubleSummaryStatistics range() {
    DoubleSummaryStatistics all = new DoubleSummaryStatistics();
    ranges.forEach(all::combine);
    return all;
  }

  /** Adds the history to an estimate, which then becomes the history. */
  Estimate fuse(Estimate estimate, Statistics stats, Grid luma, Grid confidence) {
    Grid bound = estimate.logBound().map(Prediction::limitedExp);
    Kept now = new Kept(stats, estimate.depth(), bound, bound.map(any -> 1), luma);
    Kept then = kept;
    Optional<Kept> blended = Optional.empty();
    if (then != null
        && then.stats.inverse == stats.inverse
        && then.stats.disparity == stats.disparity) {
      Way way = motion == null ? estimateWay(now, then) : followCamera(now, motion);
      blended = blend(now, carry(now, then, way), confidence.map(Math::signum));
    }
    while (ranges.size() >= (blended.isPresent() ? RANGES : 1)) {
      ranges.removeFirst();
    }
    ranges.addLast(stats.range);
    now = blended.orElse(now);
    kept = now;
    return new Estimate(now.depth, now.bound.map(Math::log), estimate.logBandwidth());
  }

  /** A shift within the flow's own noise is taken for rest. */
  private static Way estimateWay(Kept now, Kept then) {
    Flow raw = Flow.between(now.luma, then.luma);
    Grid share = squares(raw).map(square -> square / (square + FLOW_NOISE * FLOW_NOISE));
    return new Way(
        new Flow(
            raw.across().combine(share, (a, b) -> a * b),
            raw.down().combine(share, (a, b) -> a * b)),
        share.map(any -> 0));
  }

  private static Grid squares(Flow flow) {
    return flow.across().combine(flow.down(), (u, v) -> Math.min(u * u + v * v, 1e6));
  }

  private static Way followCamera(Kept now, Motion motion) {
    Grid depth = now.depth;
    Statistics stats = now.stats;
    Camera camera = motion.camera().scaledTo(depth.width, depth.height);
    Way way = new Way(new Flow(depth.map(any -> 0), depth.map(any -> 0)), depth.map(any -> 0));
    for (int i = 0; i < depth.values.length; i++) {
      int x = i % depth.width;
      int y = i / depth.width;
      double value = depth.values[i] * stats.signedUnit() + stats.centre;
      double z = stats.inverse ? 1 / value : value;
      double[] p =
          motion
              .back()
              .apply(z * (x - camera.cx()) / camera.fx(), z * (y - camera.cy()) / camera.fy(), z);
      way.flow.across().values[i] = p[2] > 0 ? camera.fx() * p[0] / p[2] + camera.cx() - x : 1e9;
      way.flow.down().values[i] = p[2] > 0 ? camera.fy() * p[1] / p[2] + camera.cy() - y : 0;
      way.lift.values[i] =
          p[2] > 0 ? (value - (stats.inverse ? 1 / p[2] : p[2])) / stats.signedUnit() : 0;
    }
    return way;
  }

  private Carried carry(Kept now, Kept then, Way way) {
    Grid grid = now.depth;
    Grid columns = Grid.of(grid.width, grid.height, (x, y) -> x + way.flow.across().get(x, y));
    Grid rows = Grid.of(grid.width, grid.height, (x, y) -> y + way.flow.down().get(x, y));
    Grid inside =
        columns.combine(
            rows, (x, y) -> x > -1 && y > -1 && x < grid.width && y < grid.height ? 1 : 0);
    Grid depth = columns.combine(rows, then.depth::interpolate);
    Grid squares = columns.combine(rows, then.depth.map(d -> d * d)::interpolate);
    Grid luma = columns.combine(rows, then.luma::interpolate);
    double exposure = (now.stats.guideMean + 1) / (then.stats.guideMean + 1);
    double tolerance = 6 + 2 * now.stats.guideNoise * guideShare;
    Grid match =
        grid.withEach(
            i -> {
              double own = now.luma.values[i];
              double unlike =
                  Math.min(
                      Math.abs(luma.values[i] - own), Math.abs(luma.values[i] * exposure - own));
              double variance = Math.max(0, squares.values[i] - Math.pow(depth.values[i], 2));
              return inside.values[i]
                  / Math.pow(1 + Math.pow(unlike / tolerance, 2), 2)
                  / (1 + variance / (STRADDLE * STRADDLE));
            });
    return new Carried(
        depth.combine(
            way.lift,
            (old, lift) ->
                (old * then.stats.signedUnit() + then.stats.centre - now.stats.centre)
                        / now.stats.signedUnit()
                    + lift),
        columns.combine(rows, then.bound::interpolate),
        columns
            .combine(rows, then.count::interpolate)
            .combine(
                squares(way.flow),
                (count, square) ->
                    Math.min(
                        count,
                        MOST_FRAMES
                            - (MOST_FRAMES - MOST_MOVING_FRAMES) * square / (square + 0.02))),
        match,
        inside,
        squares(way.flow).map(square -> square / (square + 1)));
  }

  /** Empty at a cut. */
  private static Optional<Kept> blend(Kept now, Carried then, Grid measured) {
    Grid grid = now.depth;
    double[] bound = now.bound.values;
    double[] earlierBound = then.bound.values;
    Grid change = grid.combine(then.depth, (own, old) -> own - old);
    Grid near =
        grid.withEach(
            i -> fading(change.values[i] / (2 * Math.min(bound[i], earlierBound[i]) + 2)));
    Grid agreeing = grid.withEach(i -> measured.values[i] * then.inside.values[i] * near.values[i]);
    if (Arrays.stream(agreeing.values).sum()
        <= LEAST_AGREEING * Arrays.stream(measured.values).sum()) {
      return Optional.empty();
    }
    Grid drift =
        drift(
            change,
            grid.withEach(
                i -> then.match.values[i] * near.values[i] / (bound[i] * bound[i] + 0.25)),
            then.moving,
            now.bound);
    Grid calm =
        aroundBlocks(grid, i -> agreeing.values[i])
            .combine(
                aroundBlocks(grid, i -> measured.values[i]), (some, all) -> (some + 1) / (all + 1))
            .map(share -> limited((share - 0.7) / 0.2))
            .enlargedTo(grid);
    Kept fused =
        new Kept(
            now.stats, grid.map(d -> d), now.bound.map(b -> b), now.count.map(c -> c), now.luma);
    for (int i = 0; i < bound.length; i++) {
      double difference = drift.values[i] - change.values[i];
      boolean hole = measured.values[i] == 0;
      // Both must be unsure for a large difference to pass: a new obstacle meets a sure history.
      double gate =
          Math.min(Math.min(bound[i], hole ? bound[i] : earlierBound[i]), WIDEST_AGREEMENT) + 0.02;
      double weight = then.match.values[i] * then.count.values[i] * fading(difference / gate);
      // In a hole, a history that is surer was measured, and stands even where it disagrees.
      double surer = limited(4 * (bound[i] / earlierBound[i] - 1.1));
      double held = hole ? calm.values[i] * limited(2 * then.match.values[i]) * surer : 0;
      double share = Math.max(weight / (1 + weight), held);
      fused.depth.values[i] += share * difference;
      fused.bound.values[i] += share * (earlierBound[i] * (1 + (AGEING - 1) * held) - bound[i]);
      fused.count.values[i] = Math.min(1 + weight, MOST_FRAMES);
    }
    return Optional.of(fused);
  }

  /** The flow does not tell how far a surface has come nearer, so that is measured by blocks. */
  private static Grid drift(Grid change, Grid weights, Grid moving, Grid bounds) {
    Grid total = aroundBlocks(change, i -> weights.values[i]);
    Grid changes = aroundBlocks(change, i -> weights.values[i] * change.values[i]);
    Grid movements = aroundBlocks(change, i -> weights.values[i] * moving.values[i]);
    Grid doubts = aroundBlocks(change, i -> weights.values[i] * bounds.values[i]);
    return total
        .withEach(
            i -> {
              double weight = total.values[i] + 1e-3;
              double mean = changes.values[i] / weight;
              double noise =
                  1e-3
                      + Math.min(DRIFT_NOISE, DRIFT_SHARE * doubts.values[i] / weight)
                          * (1 - 0.9 * movements.values[i] / weight);
              return mean * mean * mean / (mean * mean + noise * noise);
            })
        .enlargedTo(change);
  }

  /** For each block, the sum over it and the blocks that it touches. */
  private static Grid aroundBlocks(Grid grid, IntToDoubleFunction value) {
    Grid sums = new Grid((grid.width + BLOCK - 1) / BLOCK, (grid.height + BLOCK - 1) / BLOCK);
    for (int i = 0; i < grid.values.length; i++) {
      int column = i % grid.width / BLOCK;
      int row = i / grid.width / BLOCK;
      for (int y = Math.max(0, row - 1); y <= Math.min(row + 1, sums.height - 1); y++) {
        for (int x = Math.max(0, column - 1); x <= Math.min(column + 1, sums.width - 1); x++) {
          sums.values[y * sums.width + x] += value.applyAsDouble(i);
        }
      }
    }
    return sums;
  }

  /** 1 at 0, a half at 1, and next to nothing from 3 on. */
  private static double fading(double x) {
    return 1 / (1 + x * x * x * x);
  }

  private static double limited(double share) {
    return Math.max(0, Math.min(1, share));
  }
}
