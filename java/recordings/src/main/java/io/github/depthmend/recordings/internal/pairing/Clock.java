package io.github.depthmend.recordings.internal.pairing;

import io.github.depthmend.recordings.internal.contents.Footage;
import io.github.depthmend.recordings.internal.contents.Shot;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * Judges the stamps of a depth track and its guides. Whatever they say, the frames keep the order
 * of their stream.
 */
final class Clock {
  /** The step of a recording that tells nothing of time. */
  private static final long USUAL_STEP = 33_333_333;

  private static final long LONGEST_STEP = 10_000_000_000L;

  /** A guide is stored within so many others of its depth map. */
  private static final int MOST_LAG = 3;

  /** Stamps that fit within this are equally good. */
  private static final long SAME = 10_000_000;

  /** What shows which guide belongs to a depth map. */
  private enum Evidence {
    STAMPS,
    /** Stamps that rise but for a few jumps, so that one time may occur twice. */
    STAMPS_NEARBY,
    RECORDER,
    COUNT
  }

  private final List<Shot> depths;
  private final List<Shot> guides;
  private final long delay;
  private final Evidence evidence;
  private final boolean byRecorder;

  /** Where a shot lies in the stream: by the recorder's times, if those rise. */
  private final ToLongFunction<Shot> position;

  /** Each depth map's time, which rises. */
  private final long[] times;

  /** The guides at which the stamps do not rise. */
  private final BitSet jumps = new BitSet();

  Clock(Footage depth, Footage guide, Consumer<String> notes) {
    depths = depth.shots;
    guides = guide.shots;
    delay = depth.delay - guide.delay;
    boolean recorded =
        Stream.concat(depths.stream(), guides.stream())
            .anyMatch(shot -> shot.time() != shot.logged());
    boolean logRises =
        recorded
            && isUsable(Shot::logged)
            && Stream.of(depths, guides)
                .allMatch(
                    shots ->
                        IntStream.range(1, shots.size())
                            .allMatch(i -> shots.get(i).logged() >= shots.get(i - 1).logged()));
    boolean oneClock = !recorded || overlap();
    long faults = faults(depths, Shot::time).count() + faults(guides, Shot::time).count();
    evidence =
        oneClock && faults == 0
            ? Evidence.STAMPS
            : oneClock && isUsable(Shot::time)
                ? Evidence.STAMPS_NEARBY
                : logRises ? Evidence.RECORDER : Evidence.COUNT;
    position = logRises ? Shot::logged : Shot::place;
    faults(guides, Shot::time).forEach(jumps::set);
    byRecorder = evidence != Evidence.STAMPS && logRises;
    times = rising(byRecorder ? Shot::logged : Shot::time);
    if (evidence != Evidence.STAMPS) {
      notes.accept(
          (evidence == Evidence.STAMPS_NEARBY
                  ? "has stamps that jump back or repeat, first at frame "
                      + IntStream.concat(faults(depths, Shot::time), jumps.stream())
                          .min()
                          .orElseThrow()
                  : "has cameras whose times are unset, repeated or on different clocks")
              + ", so its frames keep the order of the stream, and "
              + (byRecorder ? "the recorder's times are used" : "their times go on evenly"));
    }
  }

  private static IntStream faults(List<Shot> shots, ToLongFunction<Shot> time) {
    return IntStream.range(1, shots.size())
        .filter(i -> time.applyAsLong(shots.get(i)) <= time.applyAsLong(shots.get(i - 1)));
  }

  private boolean isUsable(ToLongFunction<Shot> time) {
    return Stream.of(depths, guides)
        .allMatch(shots -> 4 * faults(shots, time).count() < shots.size());
  }

  /** Give or take a second. */
  private boolean overlap() {
    LongSummaryStatistics first = depths.stream().mapToLong(Shot::time).summaryStatistics();
    LongSummaryStatistics second = guides.stream().mapToLong(Shot::time).summaryStatistics();
    return Math.max(first.getMin(), second.getMin()) - Math.min(first.getMax(), second.getMax())
        < 1_000_000_000;
  }

  private long[] rising(ToLongFunction<Shot> time) {
    long usual = period(depths, time).orElse(USUAL_STEP);
    long[] rising = depths.stream().mapToLong(time).toArray();
    if (faults(depths, time).findAny().isPresent()) {
      for (int i = 1; i < rising.length; i++) {
        long step = time.applyAsLong(depths.get(i)) - time.applyAsLong(depths.get(i - 1));
        rising[i] = rising[i - 1] + (step > 0 && step < LONGEST_STEP ? step : usual);
      }
    }
    return rising;
  }

  /** The median of the steps forward. */
  private static OptionalLong period(List<Shot> shots, ToLongFunction<Shot> time) {
    long[] steps =
        IntStream.range(1, shots.size())
            .mapToLong(i -> time.applyAsLong(shots.get(i)) - time.applyAsLong(shots.get(i - 1)))
            .filter(step -> step > 0)
            .sorted()
            .toArray();
    return steps.length == 0
        ? OptionalLong.empty()
        : OptionalLong.of(steps[(steps.length - 1) / 2]);
  }

  /** That of the faster track: a slow one's frames are no younger for being few. */
  OptionalLong period() {
    ToLongFunction<Shot> time = evidence == Evidence.RECORDER ? Shot::logged : Shot::time;
    return LongStream.concat(period(depths, time).stream(), period(guides, time).stream()).min();
  }

  /** Near enough to tell whether it is in a range. */
  long timeOfGuide(int guide) {
    return byRecorder ? guides.get(guide).logged() : guides.get(guide).time();
  }

  long timeOf(int depth) {
    return times[depth];
  }

  /**
   * A depth map's nearest guide.
   *
   * @param gap the nanoseconds by which the guide is later
   * @param miss how far that is from what the recorder meant it to be
   */
  record Match(int guide, long gap, long miss) {}

  Optional<Match> nearest(int index) {
    Shot depth = depths.get(index);
    return switch (evidence) {
      case STAMPS -> Optional.of(byStamp(depth, 0, guides.size()));
      case STAMPS_NEARBY -> Optional.of(byStampNearby(index));
      case RECORDER -> Optional.of(byPosition(depth));
      case COUNT -> Optional.of(new Match(index, 0, 0)).filter(match -> index < guides.size());
    };
  }

  private Match byStamp(Shot depth, int from, int to) {
    int guide = nearest(Shot::time, depth.time() - delay, from, to);
    long gap = guides.get(guide).time() - depth.time();
    return new Match(guide, gap, Math.abs(gap + delay));
  }

  private Match byPosition(Shot depth) {
    int guide = nearest(position, position.applyAsLong(depth), 0, guides.size());
    long gap = guides.get(guide).logged() - depth.logged();
    return new Match(guide, gap, Math.abs(gap));
  }

  /** In the run of rising stamps that is stored beside the depth map, or just across its ends. */
  private Match byStampNearby(int index) {
    Shot depth = depths.get(index);
    Match beside = byPosition(depth);
    int start = Math.max(0, jumps.previousSetBit(beside.guide));
    int end = endOfRun(start);
    Match best = byStamp(depth, start, end);
    List<Match> across = new ArrayList<>();
    if (start > 0) {
      across.add(byStamp(depth, Math.max(0, jumps.previousSetBit(start - 1)), start));
    }
    if (end < guides.size()) {
      across.add(byStamp(depth, end, endOfRun(end)));
    }
    for (Match other : across) {
      int away = Math.abs(other.guide - beside.guide);
      int bestAway = Math.abs(best.guide - beside.guide);
      if (away <= MOST_LAG
          && (other.miss < best.miss - SAME
              || (other.miss <= best.miss + SAME && away < bestAway))) {
        best = other;
      }
    }
    return isStale(depths, index) || isStale(guides, beside.guide) ? beside : best;
  }

  private int endOfRun(int start) {
    return jumps.nextSetBit(start + 1) < 0 ? guides.size() : jumps.nextSetBit(start + 1);
  }

  /** Such a stamp says nothing. */
  private static boolean isStale(List<Shot> shots, int index) {
    return index > 0
        && (shots.get(index).time() == shots.get(index - 1).time()
            || (shots.get(index).time() == 0 && shots.get(0).time() > LONGEST_STEP));
  }

  /** Of two that are equally near, the earlier. */
  private int nearest(ToLongFunction<Shot> key, long value, int from, int to) {
    int low = from;
    int high = to - 1;
    while (high - low > 1) {
      int middle = (low + high) >>> 1;
      if (key.applyAsLong(guides.get(middle)) <= value) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return Math.abs(key.applyAsLong(guides.get(high)) - value)
            < Math.abs(key.applyAsLong(guides.get(low)) - value)
        ? high
        : low;
  }
}
