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

  /** Each is a translation and a quaternion. */
  private final NavigableMap<Long, double[]> poses = new TreeMap<>();

  private Poses() {}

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
  public static Optional<Pose> poseOf(double[] values) {
    try {
      return Optional.of(
          Pose.ofQuaternion(Arrays.copyOfRange(values, 3, 7), Arrays.copyOf(values, 3)));
    } catch (IllegalArgumentException e) {
      return Optional.empty();
    }
  }
}
