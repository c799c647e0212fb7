package io.github.depthmend.recordings.internal.contents;

import io.github.depthmend.Pose;
import io.github.depthmend.io.DepthFileException;
import io.github.depthmend.recordings.internal.bytes.Table;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Poses over time, and those between them. */
public final class Poses {
  /** Nothing is known between poses that are further apart. */
  private static final long WIDEST_GAP = 200_000_000;

  /** Where there is nothing to interpolate, a pose holds for this long. */
  private static final long REACH = 5_000_000;

  /** The cosine of half a turn so small that its arc is its chord. */
  private static final double NEARLY_STRAIGHT = 0.999;

  /** Each is a translation and a quaternion. */
  private final NavigableMap<Long, double[]> poses = new TreeMap<>();

  /** From a translation and a quaternion x, y, z, w. */
  public void put(long time, double[] values) {
    poses.put(time, values);
  }

  /** Lines of seconds, a translation and a quaternion. */
  public static Poses ofTum(String name, byte[] content) throws DepthFileException {
    Poses trajectory = new Poses();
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

  /** Interpolated between its neighbours, if they are near enough. */
  public Optional<Pose> at(long now) {
    Map.Entry<Long, double[]> before = poses.floorEntry(now);
    Map.Entry<Long, double[]> after = poses.higherEntry(now);
    if (before == null || after == null || after.getKey() - before.getKey() > WIDEST_GAP) {
      return Stream.of(before, after)
          .filter(near -> near != null && Math.abs(near.getKey() - now) <= REACH)
          .findFirst()
          .flatMap(near -> poseOf(near.getValue()));
    }
    return between(
        before.getValue(),
        after.getValue(),
        (double) (now - before.getKey()) / (after.getKey() - before.getKey()));
  }

  /** So far along the straight way and the shortest turn from one pose to another. */
  public static Optional<Pose> between(double[] a, double[] b, double share) {
    double cosine = IntStream.range(3, 7).mapToDouble(i -> a[i] * b[i]).sum();
    // A quaternion and its negative are the same turn.
    double sign = cosine < 0 ? -1 : 1;
    double[] mixed = new double[7];
    Arrays.setAll(mixed, i -> a[i] + share * ((i < 3 ? 1 : sign) * b[i] - a[i]));
    if (Math.abs(cosine) < NEARLY_STRAIGHT) {
      double angle = Math.acos(Math.abs(cosine));
      for (int i = 3; i < 7; i++) {
        mixed[i] =
            (Math.sin((1 - share) * angle) * a[i] + sign * Math.sin(share * angle) * b[i])
                / Math.sin(angle);
      }
    }
    return poseOf(mixed);
  }

  /** Empty if the values make none. */
  public static Optional<Pose> poseOf(double[] values) {
    try {
      return Optional.of(
          Pose.ofQuaternion(Arrays.copyOfRange(values, 3, 7), Arrays.copyOf(values, 3)));
    } catch (IllegalArgumentException e) {
      return Optional.empty();
    }
  }
}
