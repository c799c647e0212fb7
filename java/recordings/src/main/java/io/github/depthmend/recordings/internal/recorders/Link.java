package io.github.depthmend.recordings.internal.recorders;

import io.github.depthmend.Pose;
import io.github.depthmend.recordings.internal.contents.Poses;
import io.github.depthmend.recordings.internal.contents.Shot;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The way from one of tf's frames to its parent, over time. Its values are a translation and a
 * quaternion.
 */
final class Link {
  /** tf interpolates over any gap, but a robot can turn round in a longer one. */
  private static final long WIDEST_GAP = 1_100_000_000;

  /** Where there is nothing to interpolate, a sample holds for this long. */
  private static final long REACH = 5_000_000;

  /** A stamp that goes back by less is a late message, and no change of the clock. */
  private static final long JITTER = 50_000_000;

  private static final int VALUES = 7;

  final String parent;
  final boolean fixed;

  private boolean varies;
  private long[] times = new long[1];
  private long[] places = new long[1];
  private double[] values = new double[VALUES];
  private int count;

  /** Where each run of rising times starts. */
  private final BitSet runs = new BitSet();

  Link(String parent, boolean fixed) {
    this.parent = parent;
    this.fixed = fixed;
  }

  /** Returns whether it took memory. Of a row of equal samples, the first and the last are kept. */
  boolean add(long place, long time, double[] sample) {
    boolean same = count > 0 && Arrays.equals(sample, valuesAt(count - 1));
    varies |= count > 0 && !same;
    boolean rising = count > 0 && time > times[count - 1];
    if (fixed ? same : count > 0 && !rising && times[count - 1] - time < JITTER) {
      return false;
    } else if (same
        && rising
        && !runs.get(count - 1)
        && Arrays.equals(sample, valuesAt(count - 2))) {
      times[count - 1] = time;
      places[count - 1] = place;
      return false;
    } else if (count == times.length) {
      times = Arrays.copyOf(times, 2 * count);
      places = Arrays.copyOf(places, 2 * count);
      values = Arrays.copyOf(values, 2 * count * VALUES);
    }
    runs.set(count, !rising);
    times[count] = time;
    places[count] = place;
    System.arraycopy(sample, 0, values, VALUES * count++, VALUES);
    return true;
  }

  /** Older drivers repeat their fixed transforms on /tf. */
  boolean moves() {
    return varies && !fixed;
  }

  private double[] valuesAt(int index) {
    return Arrays.copyOfRange(values, VALUES * index, VALUES * (index + 1));
  }

  /** The last one that is stored before a shot, or else the first. */
  Pose latest(Shot shot) {
    return Poses.poseOf(valuesAt(storedBefore(shot))).orElseThrow();
  }

  private int storedBefore(Shot shot) {
    return Math.max(0, floor(places, 0, count, shot.place()));
  }

  /** Empty if it moves, and is not known at that time. */
  Optional<Pose> at(Shot shot) {
    if (!moves()) {
      return Optional.of(latest(shot));
    }
    // After a clock was set back, a time occurs twice: the one that is stored nearer counts.
    int run = runs.previousSetBit(storedBefore(shot));
    return IntStream.of(run, runs.previousSetBit(run - 1), runs.nextSetBit(run + 1))
        .filter(start -> start >= 0)
        .map(start -> Math.max(start, floor(times, start, endOf(start), shot.time())))
        .boxed()
        .sorted(Comparator.comparingLong(index -> Math.abs(places[index] - shot.place())))
        .flatMap(index -> from(index, shot.time()).stream())
        .findFirst();
  }

  private int endOf(int index) {
    return runs.nextSetBit(index + 1) < 0 ? count : runs.nextSetBit(index + 1);
  }

  private Optional<Pose> from(int index, long time) {
    int next = Math.min(index + 1, endOf(index) - 1);
    long gap = times[next] - times[index];
    if (gap > 0
        && time >= times[index]
        && (gap <= WIDEST_GAP || Arrays.equals(valuesAt(index), valuesAt(next)))) {
      return Poses.between(valuesAt(index), valuesAt(next), (double) (time - times[index]) / gap);
    }
    return IntStream.of(index, next)
        .filter(near -> Math.abs(times[near] - time) <= REACH)
        .boxed()
        .findFirst()
        .flatMap(near -> Poses.poseOf(valuesAt(near)));
  }

  private static int floor(long[] sorted, int from, int to, long key) {
    int found = Arrays.binarySearch(sorted, from, to, key);
    return found >= 0 ? found : -found - 2;
  }
}
