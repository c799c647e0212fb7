package io.github.depthmend.internal.reference.stream;

import io.github.depthmend.internal.Motion;
import io.github.depthmend.internal.Problem;
import io.github.depthmend.internal.geometry.Intrinsics;
import io.github.depthmend.internal.reference.common.Grid;
import io.github.depthmend.internal.reference.common.Limits;
import io.github.depthmend.internal.reference.measurement.Statistics;
import io.github.depthmend.internal.reference.measurement.Steadiness;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.DoubleSummaryStatistics;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * What a stream keeps of its past frames, on the grid of the samples or their bins; docs/video.md
 * describes its use. cpp/stream/history_kernels.cpp explains the constants.
 */
public final class History {
  private static final double FLOW_NOISE = 0.3;
  private static final double CALM_FLOW = 3;
  private static final double STRADDLE = 1;
  private static final double MOST_FRAMES = 8;
  private static final double MOST_MOVING_FRAMES = 1.5;
  private static final double CONFIRMED = 2.1;
  private static final double ANCHORED = 0.65;
  private static final double REST = 0.05;
  private static final double AGREEMENT = 3.5;
  private static final double TREND_LIMIT = 1;
  private static final double VOTE = 2.5;
  static final double TREND_RATE = 0.25;
  static final double MAJORITY = 0.62;
  private static final double OUTVOTED = MAJORITY * VOTE;
  private static final double AGEING = 1.15;
  private static final double LEAST_AGREEING = 0.3;

  /** After so many frames, a held depth has long aged out. */
  private static final int RANGES = 32;

  /**
   * A frame in the units of its statistics.
   *
   * @param count how many frames a pixel is worth
   * @param trend the recent mean of the estimate less the history, in deviations of the noise
   */
  private record Kept(
      Statistics stats,
      Grid depth,
      Grid bound,
      Grid count,
      Grid luma,
      Grid trend,
      Traces traces,
      Regions regions) {}

  /** A depth in units, and the logarithm of its bound. */
  public record Bounded(Grid depth, Grid logBound) {}

  /** The way back to the last frame, and what it does to the depth. */
  private record Way(Flow flow, Grid lift) {}

  /**
   * The history as this frame sees it.
   *
   * @param match how surely it shows the same points
   * @param unmoved 1 where neither the flow nor the brightness shows a change
   */
  private record Carried(
      Grid depth,
      Grid bound,
      Grid count,
      Grid match,
      Grid inside,
      Grid moving,
      Grid unmoved,
      Traces traces) {}

  /** What the blocks say of each pixel. The drift is the estimate less the carried depth. */
  private record Verdicts(Regions regions, Grid drift, Grid flowing) {}

  private final Deque<DoubleSummaryStatistics> ranges = new ArrayDeque<>();
  private Steadiness steadiness = new Steadiness();
  private @Nullable Kept kept;
  private @Nullable Outlines outlines;

  /** The last frame's, in this one's units, unless there has been a cut. */
  private @Nullable Outlines earlierOutlines;

  private @Nullable Motion motion;
  private int columns;
  private int rows;
  private int guideWidth;

  /** A copy for the next frame to change, so that a call that is cancelled leaves this as it is. */
  public History forFrame(Problem problem, @Nullable Motion moved) {
    History next = new History();
    if (kept != null
        && columns == problem.depthWidth()
        && rows == problem.depthHeight()
        && kept.stats.disparity == problem.options().disparity()) {
      next.kept = kept;
      next.outlines = outlines;
      next.steadiness = steadiness.copy();
      next.ranges.addAll(ranges);
    }
    next.motion = moved;
    next.columns = problem.depthWidth();
    next.rows = problem.depthHeight();
    next.guideWidth = problem.width();
    return next;
  }

  public Steadiness steadiness() {
    return steadiness;
  }

  /** Of the recent frames' samples, which a hole may hold. */
  public DoubleSummaryStatistics range() {
    DoubleSummaryStatistics all = new DoubleSummaryStatistics();
    ranges.forEach(all::combine);
    return all;
  }

  /** Adds the history to an estimate, which then becomes the history. */
  public Bounded fuse(Bounded estimate, Statistics stats, Grid luma, Grid confidence) {
    Grid depth = estimate.depth();
    Kept now =
        new Kept(
            stats,
            depth,
            estimate.logBound().map(Limits::limitedExp),
            depth.map(any -> 1),
            luma,
            depth.map(any -> 0),
            Traces.start(depth, confidence),
            Regions.start(depth));
    Kept then = kept;
    Optional<Kept> blended = Optional.empty();
    if (then != null
        && then.depth.hasSize(depth.width, depth.height)
        && then.stats.inverse == stats.inverse) {
      Grid calm = then.regions.calm().enlargedTo(depth);
      Way way = motion == null ? estimateWay(now, then, calm) : followCamera(now, motion);
      blended = continued(now, then, carry(now, then, way, calm));
    }
    while (ranges.size() >= (blended.isPresent() ? RANGES : 1)) {
      ranges.removeFirst();
    }
    ranges.addLast(stats.range);
    now = blended.orElse(now);
    kept = now;
    if (outlines != null && then != null && blended.isPresent()) {
      earlierOutlines = outlines.inUnits(conversion(then.stats, stats));
    }
    outlines = null;
    return new Bounded(now.depth, now.bound.map(Math::log));
  }

  /** For a result that is finer than what was fused: where in a bin an outline lies would waver. */
  public Grid holdOutlines(Grid depth) {
    outlines =
        kept != null
                && earlierOutlines != null
                && earlierOutlines.shown().hasSize(depth.width, depth.height)
            ? earlierOutlines.next(
                depth,
                kept.regions.isSeasoned()
                    ? kept.regions.calm().enlargedTo(depth)
                    : depth.map(any -> 0))
            : Outlines.start(depth);
    return outlines.shown();
  }

  private static DoubleUnaryOperator conversion(Statistics then, Statistics now) {
    return old -> (old * then.signedUnit() + then.centre - now.centre) / now.signedUnit();
  }

  /**
   * A shift within the flow's own noise is taken for rest. That is more where the last frame was
   * calm, since a guide also shows lights and shadows move.
   */
  private static Way estimateWay(Kept now, Kept then, Grid calm) {
    Flow raw = Flow.between(now.luma, then.luma);
    Grid share =
        squares(raw)
            .combine(
                calm,
                (square, still) ->
                    square
                        / (square + FLOW_NOISE * FLOW_NOISE)
                        * (1 - still * fading(square / (CALM_FLOW * CALM_FLOW))));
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
    Intrinsics camera = motion.camera().scaledTo(depth.width, depth.height);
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

  private Carried carry(Kept now, Kept then, Way way, Grid calm) {
    Grid grid = now.depth;
    Grid columns = Grid.of(grid.width, grid.height, (x, y) -> x + way.flow.across().get(x, y));
    Grid rows = Grid.of(grid.width, grid.height, (x, y) -> y + way.flow.down().get(x, y));
    Grid inside =
        columns.combine(
            rows, (x, y) -> x > -1 && y > -1 && x < grid.width && y < grid.height ? 1 : 0);
    Grid depth = columns.combine(rows, then.depth::interpolate);
    Grid variance =
        columns
            .combine(rows, then.depth.map(d -> d * d)::interpolate)
            .combine(depth, (square, mean) -> Math.max(0, square - mean * mean));
    double exposure = (now.stats.guideMean + 1) / (then.stats.guideMean + 1);
    double tolerance = 6 + 2 * now.stats.guideNoise * now.depth.width / guideWidth;
    Grid unlike =
        columns
            .combine(rows, then.luma::interpolate)
            .combine(
                now.luma,
                (old, own) ->
                    Math.min(Math.abs(old - own), Math.abs(old * exposure - own)) / tolerance);
    // In a calm, the guide's grain would only make the weights uneven.
    Grid colour = unlike.combine(calm, (u, still) -> 1 + u * u * (1 - still * fading(u)));
    Grid match =
        grid.withEach(
            i ->
                inside.values[i]
                    / Math.pow(colour.values[i], 2)
                    / (1 + variance.values[i] / (STRADDLE * STRADDLE)));
    DoubleUnaryOperator convert = conversion(then.stats, now.stats);
    Grid shifts = squares(way.flow);
    return new Carried(
        depth.map(convert).combine(way.lift, Double::sum),
        columns.combine(rows, then.bound::interpolate),
        columns
            .combine(rows, then.count::interpolate)
            .combine(
                shifts,
                (count, square) ->
                    Math.min(
                        count,
                        MOST_FRAMES
                            - (MOST_FRAMES - MOST_MOVING_FRAMES) * square / (square + REST))),
        match,
        inside,
        shifts.map(square -> square / (square + 1)),
        grid.withEach(i -> unlike.values[i] < 2 && shifts.values[i] < 0.25 ? inside.values[i] : 0),
        then.traces.inUnits(convert, then.stats.unit / now.stats.unit));
  }

  /** Empty at a cut. */
  private static Optional<Kept> continued(Kept now, Kept then, Carried carried) {
    Grid grid = now.depth;
    double[] bound = now.bound.values;
    Grid change = grid.combine(carried.depth, (own, old) -> own - old);
    Grid near =
        grid.withEach(
            i -> fading(change.values[i] / (2 * Math.min(bound[i], carried.bound.values[i]) + 2)));
    Grid measured = now.traces.confidence().map(Math::signum);
    Grid agreeing =
        grid.withEach(i -> measured.values[i] * carried.inside.values[i] * near.values[i]);
    if (Arrays.stream(agreeing.values).sum()
        <= LEAST_AGREEING * Arrays.stream(measured.values).sum()) {
      return Optional.empty();
    }
    Grid weights =
        grid.withEach(i -> carried.match.values[i] * near.values[i] / (bound[i] * bound[i] + 0.25));
    Grid flowing = blockMeans(carried.moving, weights).map(share -> Regions.ramp(share, 0, 0.3));
    Traces traces = carried.traces.next(grid, now.traces.confidence());
    Regions regions =
        then.regions.next(
            traces.habitsSince(carried.traces, now.bound), flowing, misled(change, traces.step()));
    Verdicts verdicts =
        new Verdicts(
            regions, blockMeans(change, weights).enlargedTo(grid), flowing.enlargedTo(grid));
    return Optional.of(blend(now, traces, carried, then.trend, verdicts));
  }

  /**
   * Of the pixels whose carried depth is on the same surface: the share for which it is twice as
   * far off as the last estimate, which was not moved.
   */
  private static Grid misled(Grid change, Grid step) {
    Grid fits = change.map(off -> Math.abs(off) < Traces.JUMP ? 1 : 0);
    Grid worse =
        change.combine(step, (off, unmoved) -> Math.abs(off) > 2 * Math.abs(unmoved) ? 1 : 0);
    return Regions.sums(fits, i -> fits.values[i] * worse.values[i])
        .combine(Regions.sums(fits, i -> fits.values[i]), (some, all) -> some / (all + 1));
  }

  private static Grid blockMeans(Grid values, Grid weights) {
    return Regions.sums(values, i -> weights.values[i] * values.values[i])
        .combine(
            Regions.sums(values, i -> weights.values[i]), (sum, weight) -> sum / (weight + 1e-3));
  }

  private static Kept blend(Kept now, Traces traces, Carried then, Grid trends, Verdicts verdicts) {
    Grid grid = now.depth;
    Regions regions = verdicts.regions;
    Grid calm = regions.calm().enlargedTo(grid);
    Grid scatter = regions.scatter().enlargedTo(grid);
    Grid widest = regions.widest().enlargedTo(grid);
    Kept fused =
        new Kept(
            now.stats,
            grid.map(d -> d),
            now.bound.map(b -> b),
            grid.map(any -> 1),
            now.luma,
            grid.map(any -> 0),
            traces,
            regions);
    for (int i = 0; i < grid.values.length; i++) {
      double bound = now.bound.values[i];
      double earlierBound = then.bound.values[i];
      boolean hole = !traces.isMeasured(i);
      double undrifted = then.depth.values[i] - grid.values[i];
      double difference = undrifted + drift(verdicts, traces, calm.values[i], i);
      // Both must be unsure for a large difference to pass: a new obstacle meets a sure history.
      double surest = hole ? bound : Math.min(bound, earlierBound);
      double deviation = Math.min(scatter.values[i] * surest, widest.values[i]) + 0.002;
      boolean jump = Math.abs(undrifted) > Traces.JUMP;
      // In a hole, a history that is surer was measured, and no fill outvotes it.
      boolean surer = hole && bound > 1.25 * earlierBound;
      double vote = jump && surer ? 0 : Math.max(-VOTE, Math.min(VOTE, difference / deviation));
      double trend = trends.values[i] + TREND_RATE * (vote - trends.values[i]);
      if (!jump) {
        double weight =
            then.count.values[i]
                * then.match.values[i]
                * fading(difference / (AGREEMENT * deviation))
                * fading(trend / TREND_LIMIT);
        double share = weight / (1 + weight);
        fused.depth.values[i] += share * difference;
        fused.bound.values[i] += share * (earlierBound - bound);
        fused.count.values[i] = Math.min(1 + weight, MOST_FRAMES);
        fused.trend.values[i] = trend;
      } else if ((regions.isSeasoned() || surer)
          && calm.values[i] > 0.5
          && Math.abs(trend) < OUTVOTED
          && mayHold(traces, then, i)) {
        fused.depth.values[i] = then.depth.values[i];
        fused.bound.values[i] = Math.min(AGEING * earlierBound, bound);
        fused.count.values[i] = then.count.values[i];
        fused.trend.values[i] = trend;
      }
    }
    return fused;
  }

  /**
   * At rest, a drift is noise. Elsewhere it may be that of another surface in the block. So it
   * counts as far as the pixel's own lead over its anchor bears it out. Under a flow, either sign
   * does.
   */
  private static double drift(Verdicts verdicts, Traces traces, double calm, int i) {
    double drift = verdicts.drift.values[i];
    double speed = 2 * Traces.ANCHOR_RATE * (traces.alone().values[i] - traces.anchor().values[i]);
    double unseen =
        (1 - calm) * Math.max(Math.min(drift, speed), Math.min(Math.max(drift, speed), 0));
    double seen = Math.copySign(Math.min(Math.abs(drift), Math.abs(speed)), drift);
    return unseen + verdicts.flowing.values[i] * (seen - unseen);
  }

  /** Whether a jump can be a sensor's wavering: in a hole, or along a still step. */
  private static boolean mayHold(Traces now, Carried then, int i) {
    double own = now.alone().values[i];
    double held = then.depth.values[i];
    boolean confirmed =
        then.count.values[i] > CONFIRMED
            || Math.abs(held - then.traces.anchor().values[i]) < ANCHORED * Math.abs(held - own);
    boolean wavers = Traces.wavers(now.alone(), then.traces.alone(), held, i);
    return then.unmoved.values[i] > 0 && confirmed && (!now.isMeasured(i) || wavers);
  }

  /** 1 at 0, a half at 1, and next to nothing from 3 on. */
  static double fading(double x) {
    return 1 / (1 + x * x * x * x);
  }
}
