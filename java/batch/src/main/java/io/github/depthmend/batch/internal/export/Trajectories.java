package io.github.depthmend.batch.internal.export;

import io.github.depthmend.Pose;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** The poses of a folder of results, in TUM's format and in Open3D's. */
final class Trajectories {
  private Trajectories() {}

  static void addTo(Export export, List<Shot> shots, String folder) {
    long posed = shots.stream().filter(shot -> shot.pose().isPresent()).count();
    if (posed == 0) {
      return;
    }
    export.files().put("trajectory.txt", forTum(shots));
    export.files().put("trajectory.log", forOpen3d(shots));
    if (posed < shots.size()) {
      export
          .notes()
          .add(
              "%s of the %s frames have no pose: %strajectory.txt leaves them out, and trajectory.log has NaN for them."
                  .formatted(shots.size() - posed, shots.size(), folder));
    }
  }

  private static String forTum(List<Shot> shots) {
    StringBuilder text = new StringBuilder("# timestamp tx ty tz qx qy qz qw\n");
    for (Shot shot : shots) {
      shot.pose()
          .ifPresent(
              pose ->
                  text.append(BigDecimal.valueOf(shot.time().toNanos(), 9).toPlainString())
                      .append(' ')
                      .append(spelt(pose.translation()))
                      .append(' ')
                      .append(spelt(quaternionOf(pose.rotation())))
                      .append('\n'));
    }
    return text.toString();
  }

  /** Open3D pairs entries with images by their order alone, so no frame may be left out. */
  private static String forOpen3d(List<Shot> shots) {
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < shots.size(); i++) {
      Pose pose = shots.get(i).pose().orElse(null);
      text.append(i).append(' ').append(i).append(' ').append(i + 1).append('\n');
      for (int row = 0; row < 3; row++) {
        text.append(pose == null ? "nan nan nan nan" : spelt(rowOf(pose, row))).append('\n');
      }
      text.append("0 0 0 1\n");
    }
    return text.toString();
  }

  private static double[] rowOf(Pose pose, int row) {
    double[] r = pose.rotation();
    return new double[] {r[3 * row], r[3 * row + 1], r[3 * row + 2], pose.translation()[row]};
  }

  private static String spelt(double[] values) {
    return Arrays.stream(values)
        .mapToObj(value -> String.format(Locale.ROOT, "%.9f", value))
        .collect(Collectors.joining(" "));
  }

  /** x, y, z and w. Each row is the quaternion times one of its parts; the largest loses least. */
  private static double[] quaternionOf(double[] r) {
    double[][] products = {
      {1 + r[0] - r[4] - r[8], r[1] + r[3], r[2] + r[6], r[7] - r[5]},
      {r[1] + r[3], 1 - r[0] + r[4] - r[8], r[5] + r[7], r[2] - r[6]},
      {r[2] + r[6], r[5] + r[7], 1 - r[0] - r[4] + r[8], r[3] - r[1]},
      {r[7] - r[5], r[2] - r[6], r[3] - r[1], 1 + r[0] + r[4] + r[8]}
    };
    int largest = 3;
    for (int part = 0; part < 3; part++) {
      largest = products[part][part] > products[largest][largest] ? part : largest;
    }
    double[] scaled = products[largest];
    double length =
        Math.copySign(Math.sqrt(Arrays.stream(scaled).map(v -> v * v).sum()), scaled[3]);
    return Arrays.stream(scaled).map(value -> value / length).toArray();
  }
}
