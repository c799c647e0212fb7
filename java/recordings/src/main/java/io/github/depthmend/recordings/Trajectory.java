package io.github.depthmend.recordings;

import io.github.depthmend.Pose;
import io.github.depthmend.io.DepthFileException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The poses of a camera over time. It is immutable. */
public final class Trajectory {
  /** Nothing is known between poses that are further apart. */
  private static final long WIDEST_GAP = 200_000_000;

  /** Where there is nothing to interpolate, a pose holds for this long. */
  private static final long REACH = 5_000_000;

  /** Each is a translation and a quaternion. */
  private final NavigableMap<Long, double[]> poses = new TreeMap<>();

  private Trajectory() {}

  /**
   * Reads a trajectory in the format of the TUM RGB-D benchmark.
   *
   * @param name what messages call it
   * @param content lines of {@code seconds tx ty tz qx qy qz qw}, from the camera to the world
   * @return the poses
   * @throws DepthFileException if a line is not of that form, or there is none
   */
  public static Trajectory ofTum(String name, byte[] content) throws DepthFileException {
    Trajectory trajectory = new Trajectory();
    for (Table.Row row : Table.of(name, ByteBuffer.wrap(content)).wholeRows()) {
      double[] values = row.numbers(1, 7);
      boolean unknown = Arrays.stream(values).anyMatch(Double::isNaN);
      if (row.cells().size() != 8 || (!unknown && poseOf(values).isEmpty())) {
        throw DepthFileException.of(
            name,
            "has no pose in line %s: write seconds, tx, ty, tz, and a quaternion qx, qy, qz, qw of length 1"
                .formatted(row.line()));
      } else if (!unknown) {
        trajectory.poses.put(row.nanos(0), values);
      }
    }
    if (trajectory.poses.isEmpty()) {
      throw DepthFileException.of(name, "holds no pose: give a trajectory in TUM's format");
    }
    return trajectory;
  }

  /**
   * {@return the pose at a time, interpolated between its neighbours; empty if they are over 0.2 s
   * apart}
   *
   * @param time on the trajectory's own clock
   */
  public Optional<Pose> at(Duration time) {
    long now = time.toNanos();
    Map.Entry<Long, double[]> before = poses.floorEntry(now);
    Map.Entry<Long, double[]> after = poses.higherEntry(now);
    if (before == null || after == null || after.getKey() - before.getKey() > WIDEST_GAP) {
      return Stream.of(before, after)
          .filter(near -> near != null && Math.abs(near.getKey() - now) <= REACH)
          .findFirst()
          .flatMap(near -> poseOf(near.getValue()));
    }
    double share = (double) (now - before.getKey()) / (after.getKey() - before.getKey());
    double[] a = before.getValue();
    double[] b = after.getValue();
    // A quaternion and its negative are the same turn.
    double sign = IntStream.range(3, 7).mapToDouble(i -> a[i] * b[i]).sum() < 0 ? -1 : 1;
    double[] mixed = new double[7];
    Arrays.setAll(mixed, i -> a[i] + share * ((i < 3 ? 1 : sign) * b[i] - a[i]));
    return poseOf(mixed);
  }

  /** Empty if the values make none. */
  static Optional<Pose> poseOf(double[] values) {
    try {
      return Optional.of(
          Pose.ofQuaternion(Arrays.copyOfRange(values, 3, 7), Arrays.copyOf(values, 3)));
    } catch (IllegalArgumentException e) {
      return Optional.empty();
    }
  }
}
