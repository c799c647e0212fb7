package io.github.depthmend.internal.reference.trust;

import io.github.depthmend.internal.Problem;
import io.github.depthmend.internal.pixels.Coverage;
import io.github.depthmend.internal.reference.common.Grid;
import java.nio.FloatBuffer;
import java.util.BitSet;
import java.util.IntSummaryStatistics;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** Finds a result's guesses and flying pixels; docs/scanning.md describes the checks. */
public final class Trust {
  private static final int LEAST_GAP_LIMIT = 24;
  private static final int LEAST_FLANK = 3;
  private static final int LEAST_RIM_LIMIT = 2;
  private static final int BRIGHTNESS_MARGIN = 32;
  private static final int LAG = 2;
  private static final int DEPARTED_LAG = 6;

  private final Problem problem;
  private final FloatBuffer result;
  private final int columns;
  private final int rows;
  private final int widestGap;
  private final int widestRim;
  private final double tolerance;

  /** What is linear across the image of a plane. Its ratios are those of the depth. */
  private final Grid nearness;

  /** The samples that were measured, or whose fill is borne out. */
  private final BitSet known = new BitSet();

  private Trust(Problem problem, FloatBuffer result) {
    this.problem = problem;
    this.result = result;
    columns = problem.depthWidth();
    rows = problem.depthHeight();
    widestGap = Math.max(LEAST_GAP_LIMIT, Math.max(columns, rows) / 10);
    widestRim = Math.max(LEAST_RIM_LIMIT, Math.max(columns, rows) / 200);
    tolerance = Math.max(0.01, Math.min(0.03, 8.0 / Math.max(columns, rows)));
    nearness = Grid.ofIndex(problem.width(), problem.height(), i -> nearnessOf(result.get(i)));
  }

  private double nearnessOf(double value) {
    return problem.options().disparity() ? value : 1 / value;
  }

  /** Returns the share of guesses in a result, and leaves holes for them if it is to sift. */
  public static double judge(Problem problem, FloatBuffer result, boolean sifting) {
    Trust trust = new Trust(problem, result);
    trust.judgeFills();
    if (sifting) {
      trust.sift();
    }
    return 1 - (double) trust.known.cardinality() / problem.samples().length;
  }

  /** The columns build on the rows, so that scattered samples cover a surface too. */
  private void judgeFills() {
    IntStream.range(0, columns * rows).filter(i -> problem.weight(i) > 0).forEach(known::set);
    IntStream.range(0, rows).forEach(y -> new Line(columns, x -> y * columns + x).judge());
    IntStream.range(0, columns).forEach(x -> new Line(rows, y -> y * columns + x).judge());
  }

  /** A row or a column of the sensor's grid. */
  private final class Line {
    private final int length;
    private final IntUnaryOperator sampleAt;

    Line(int length, IntUnaryOperator sampleAt) {
      this.length = length;
      this.sampleAt = sampleAt;
    }

    void judge() {
      int before = -1;
      for (int after = 0; after < length; after++) {
        if (known.get(sampleAt.applyAsInt(after))) {
          if (before >= 0 && after > before + 1) {
            borneOut(before, after).map(sampleAt).forEach(known::set);
          }
          before = after;
        }
      }
    }

    /** The part of the gap between two known samples that is borne out. */
    private IntStream borneOut(int before, int after) {
      int gap = after - before - 1;
      int flank = Math.max(LEAST_FLANK, gap / 2);
      int first = Math.max(0, before - flank);
      int last = Math.min(length - 1, after + flank);
      if (gap <= widestGap && isBridged(first, before, after, last)) {
        return IntStream.range(before + 1, after);
      }
      int most = Math.min(gap, widestRim);
      return IntStream.concat(continued(before, 1, most), continued(after, -1, most));
    }

    /** Whether one surface runs through the gap, and on to both sides. */
    private boolean isBridged(int first, int before, int after, int last) {
      IntPredicate follows = course(before, after, tolerance);
      IntStream flanks =
          IntStream.concat(
              IntStream.rangeClosed(first, before), IntStream.rangeClosed(after, last));
      return follows.test(first)
          && follows.test(last)
          && IntStream.range(before + 1, after).allMatch(follows.and(looksLike(flanks)));
    }

    /** Those that go on as the flank does that ends at the rim. Only one side vouches for them. */
    private IntStream continued(int rim, int way, int most) {
      int outer = Math.max(0, Math.min(length - 1, rim - way * 2 * widestRim));
      IntPredicate follows = course(rim, outer, tolerance / 2);
      if (Math.abs(rim - outer) < LEAST_FLANK
          || !follows.test((rim + outer) / 2)
          || departsAt(rim)) {
        return IntStream.empty();
      }
      IntStream flank = IntStream.rangeClosed(Math.min(outer, rim), Math.max(outer, rim));
      return IntStream.rangeClosed(1, most)
          .map(count -> rim + way * count)
          .takeWhile(follows.and(looksLike(flank)));
    }

    /** Then the flank is the restoration's own, as where it carries a wall over a door's jamb. */
    private boolean departsAt(int i) {
      int cell = sampleAt.applyAsInt(i);
      return departs(problem.centreOf(cell), cell);
    }

    /** Tells whether a sample is on the straight line through two. */
    private IntPredicate course(int origin, int other, double share) {
      double start = nearnessAt(origin);
      double slope = (nearnessAt(other) - start) / (other - origin);
      return i -> Math.abs(nearnessAt(i) - start - slope * (i - origin)) <= share * Math.abs(start);
    }

    /** What is darker or brighter than the flanks may be a thing that the sensor cannot see. */
    private IntPredicate looksLike(IntStream flanks) {
      IntSummaryStatistics levels = flanks.map(this::brightnessAt).summaryStatistics();
      return i ->
          brightnessAt(i) >= levels.getMin() - BRIGHTNESS_MARGIN
              && brightnessAt(i) <= levels.getMax() + BRIGHTNESS_MARGIN;
    }

    private double nearnessAt(int i) {
      return nearness.values[problem.centreOf(sampleAt.applyAsInt(i))];
    }

    private int brightnessAt(int i) {
      return brightness(problem.centreOf(sampleAt.applyAsInt(i)));
    }
  }

  private int brightness(int pixel) {
    return (problem.color(pixel, 0) + 2 * problem.color(pixel, 1) + problem.color(pixel, 2)) / 4;
  }

  private void sift() {
    int width = problem.width();
    boolean enlarged = !nearness.hasSize(columns, rows);
    for (int pixel = 0; pixel < nearness.values.length; pixel++) {
      int x = pixel % width;
      int y = pixel / width;
      int column = Coverage.cellAt(x, width, columns);
      int row = Coverage.cellAt(y, problem.height(), rows);
      int cell = row * columns + column;
      float sample = sampleOrNan(cell);
      if (!known.get(cell)) {
        result.put(pixel, Float.NaN);
      } else if (isFlying(x, y, LAG)
          || (departs(pixel, cell) && (isFlying(x, y, DEPARTED_LAG) || isNearGuess(column, row)))) {
        result.put(pixel, enlarged || isFlyingSample(column, row) ? Float.NaN : sample);
      }
    }
  }

  private float sampleOrNan(int cell) {
    return problem.weight(cell) > 0 ? problem.samples()[cell] : Float.NaN;
  }

  /** Whether the restoration has left a sample that was measured. */
  private boolean departs(int pixel, int cell) {
    double depth = result.get(pixel);
    return Math.abs(depth - sampleOrNan(cell)) > tolerance * Math.abs(depth);
  }

  /**
   * A guess may draw the samples beside it into the air, with no surface behind them to show it.
   */
  private boolean isNearGuess(int x, int y) {
    return IntStream.rangeClosed(-LAG, LAG)
        .anyMatch(i -> !known.get(nearestSample(x + i, y)) || !known.get(nearestSample(x, y + i)));
  }

  private int nearestSample(int x, int y) {
    return Math.max(0, Math.min(rows - 1, y)) * columns + Math.max(0, Math.min(columns - 1, x));
  }

  /** Among the samples, with the result in their holes. The two have one size. */
  private boolean isFlyingSample(int x, int y) {
    return isBetween(i -> measuredNearness(x + i * LAG, y))
        || isBetween(i -> measuredNearness(x, y + i * LAG));
  }

  private double measuredNearness(int x, int y) {
    int i = nearestSample(x, y);
    return problem.weight(i) > 0 ? nearnessOf(problem.samples()[i]) : nearness.values[i];
  }

  /** Whether a pixel lies between the surfaces so many samples to its sides, and on neither. */
  private boolean isFlying(int x, int y, int samples) {
    int lag = samples * problem.width() / columns;
    return liesBetweenSurfaces(i -> nearness.getClamped(x + i * lag, y))
        || liesBetweenSurfaces(i -> nearness.getClamped(x, y + i * lag));
  }

  private boolean liesBetweenSurfaces(IntToDoubleFunction at) {
    double own = at.applyAsDouble(0);
    double limit = tolerance * Math.abs(own);
    return isBetween(at)
        && Math.abs(continued(at, -1) - own) > limit
        && Math.abs(continued(at, 1) - own) > limit;
  }

  private boolean isBetween(IntToDoubleFunction at) {
    double own = at.applyAsDouble(0);
    double one = at.applyAsDouble(-1);
    double other = at.applyAsDouble(1);
    double margin = Math.min(own - Math.min(one, other), Math.max(one, other) - own);
    return margin > tolerance * Math.abs(own);
  }

  /** One side's surface at the pixel, by the lesser of its two slopes, or none if they differ. */
  private static double continued(IntToDoubleFunction at, int side) {
    double near = at.applyAsDouble(side) - at.applyAsDouble(2 * side);
    double far = at.applyAsDouble(2 * side) - at.applyAsDouble(3 * side);
    return at.applyAsDouble(side) + Math.max(Math.min(near, far), Math.min(Math.max(near, far), 0));
  }
}
