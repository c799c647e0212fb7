package io.github.depthmend.internal.reference.stream;

import io.github.depthmend.internal.reference.common.Grid;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/**
 * What a stream learns of each block of the frame, from the sums over it and the blocks around.
 * Each grid has one value for each block.
 *
 * @param calm 1 where nothing moves, whatever the guide shows
 * @param scatter the standard deviation of an estimate from frame to frame, in bounds
 * @param widest the most that it may be, in units
 */
record Regions(Habits habits, int frames, Grid calm, Grid scatter, Grid widest) {
  private static final int BLOCK = 16;
  private static final int SEASONED = 6;
  private static final double MEMORY = 0.75;
  private static final double FIRST_SCATTER = 0.3;
  private static final double LEAST_SCATTER = 0.05;
  private static final double MOST_SCATTER = 1.2;
  private static final double WIDEST_SCATTER = 1.7;

  /**
   * Sums of one frame, or of the recent ones.
   *
   * @param unrest samples that are on another surface than in the last frame, or were holes there
   * @param steady samples that have stayed on their surface for three frames; the scatter is theirs
   */
  record Habits(
      Grid fromLast,
      Grid fromAnchor,
      Grid unrest,
      Grid steady,
      Grid scatterInUnits,
      Grid scatterInBounds) {
    Habits with(Habits now) {
      return new Habits(
          mixed(fromLast, now.fromLast),
          mixed(fromAnchor, now.fromAnchor),
          mixed(unrest, now.unrest),
          mixed(steady, now.steady),
          mixed(scatterInUnits, now.scatterInUnits),
          mixed(scatterInBounds, now.scatterInBounds));
    }

    private static Grid mixed(Grid usual, Grid now) {
      return usual.combine(now, (old, last) -> last + MEMORY * (old - last));
    }

    static Habits ofUnrest(Grid unrest) {
      Grid none = unrest.map(any -> 0);
      return new Habits(none, none, unrest, none, none, none);
    }
  }

  /** Of a frame without a history. */
  static Regions start(Grid frame) {
    Grid none = sums(frame, i -> 0);
    return new Regions(Habits.ofUnrest(none), 1, none, none, none);
  }

  /** Until then, a calm may be a slow motion. */
  boolean isSeasoned() {
    return frames == SEASONED;
  }

  /**
   * The regions one frame later.
   *
   * @param flowing 1 where the guide or the camera moves
   * @param misled the share of the pixels that the flow has made much worse
   */
  Regions next(Habits now, Grid flowing, Grid misled) {
    // The others need three frames. The first unrest stands for all before it.
    Habits lately = frames == 1 ? Habits.ofUnrest(now.unrest) : habits.with(now);
    // Noise and ragged outlines stay near their mean. What moves, however slowly, leaves it behind.
    Grid onTheMove =
        lately.fromAnchor.combine(lately.fromLast, (far, near) -> ramp(far / (near + 1), 1.1, 1.3));
    // Where much of the frame moves, the camera does, and what seems calm only lacks relief.
    double share = Arrays.stream(onTheMove.values).average().orElseThrow();
    double standing = frames == 1 ? 0 : 1 - ramp(share, 0.3, 0.5);
    Grid starting = now.unrest.combine(habits.unrest, (own, old) -> ramp(own / (old + 2), 2, 3));
    Grid calmNow = onTheMove.combine(starting, (a, b) -> standing * (1 - a) * (1 - b));
    Grid resting = calmNow.combine(flowing, (still, flow) -> still * (1 - flow));
    Grid steady = habits.steady.map(count -> count + 1);
    Grid found =
        habits.scatterInBounds.combine(steady, (sum, count) -> (sum + FIRST_SCATTER) / count);
    // On an outline the bound is wide, though the estimate may be as steady as those around it.
    Grid typical =
        habits.scatterInUnits.combine(
            steady, (sum, count) -> Math.min(WIDEST_SCATTER, (2 * sum + 0.1) / count));
    // Nothing passes if the surfaces have changed all at once, or if the flow fits the depth worse
    // than no motion does.
    Grid passing =
        typical.withEach(
            i -> {
              double present = now.scatterInUnits.values[i] / (now.steady.values[i] + 1);
              double sudden = frames > 2 ? ramp(present / typical.values[i], 1.5, 2.5) : 0;
              return (1 - sudden) * (1 - flowing.values[i] * ramp(misled.values[i], 0.28, 0.4));
            });
    return new Regions(
        lately,
        Math.min(frames + 1, SEASONED),
        calmNow,
        found.combine(
            resting,
            (value, rest) ->
                Math.min(
                    Math.max(value, LEAST_SCATTER),
                    FIRST_SCATTER + rest * (MOST_SCATTER - FIRST_SCATTER))),
        typical
            .combine(resting, (value, rest) -> value + rest * (WIDEST_SCATTER - value))
            .combine(passing, (value, part) -> value * part));
  }

  /** For each block, the sum over it and the blocks that it touches. */
  static Grid sums(Grid frame, IntToDoubleFunction value) {
    Grid sums = new Grid((frame.width + BLOCK - 1) / BLOCK, (frame.height + BLOCK - 1) / BLOCK);
    for (int i = 0; i < frame.values.length; i++) {
      int column = i % frame.width / BLOCK;
      int row = i / frame.width / BLOCK;
      double own = value.applyAsDouble(i);
      for (int y = Math.max(0, row - 1); y <= Math.min(row + 1, sums.height - 1); y++) {
        for (int x = Math.max(0, column - 1); x <= Math.min(column + 1, sums.width - 1); x++) {
          sums.values[y * sums.width + x] += own;
        }
      }
    }
    return sums;
  }

  /** 0 at {@code from}, and 1 at {@code to}. */
  static double ramp(double value, double from, double to) {
    return Math.max(0, Math.min(1, (value - from) / (to - from)));
  }
}
