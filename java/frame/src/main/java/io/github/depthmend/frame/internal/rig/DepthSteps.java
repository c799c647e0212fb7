package io.github.depthmend.frame.internal.rig;

import io.github.depthmend.Camera;
import io.github.depthmend.DepthMap;
import io.github.depthmend.Options;
import io.github.depthmend.Quantity;
import io.github.depthmend.Rig;
import io.github.depthmend.internal.geometry.DepthStep;
import io.github.depthmend.io.Frame;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** A sample of the places where a frame's depth jumps, which its guide should show as edges. */
final class DepthSteps {
  private static final int MOST_OF_A_MAP = 500;

  /** Most of a spinning scanner's points are outside the guide's view. */
  private static final int MOST_OF_A_SCAN = 4000;

  private static final int LINES = 96;

  /** A step must also be so many times the usual change between neighbours, which is noise. */
  private static final double ABOVE_NOISE = 6;

  /** A shadow may lie between the two sides, up to this share of a line. */
  private static final double WIDEST_GAP = 0.06;

  /** In radians: points that are further apart are no neighbours. */
  private static final double WIDEST_ANGLE = 0.03;

  /**
   * The border of a near surface, and a point a sample further out at the same depth: each is a
   * column, a row and a value for a map, and x, y and z for a scan.
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Step(double[] border, double[] beyond) {}

  private final List<Step> steps;
  private final Frame frame;
  private final double typicalValue;

  private DepthSteps(Frame frame, List<Step> all, int most, double[] values) {
    int count = Math.min(most, all.size());
    this.frame = frame;
    this.steps =
        IntStream.range(0, count)
            .mapToObj(i -> all.get((int) ((long) i * all.size() / count)))
            .toList();
    double[] sorted = Arrays.stream(values).filter(value -> value > 0).sorted().toArray();
    this.typicalValue = sorted.length == 0 ? Double.NaN : sorted[sorted.length / 2];
  }

  static DepthSteps of(Frame frame, Options options) {
    return frame
        .points()
        .map(points -> ofScan(frame, points.toFloatArray()))
        .orElseGet(() -> ofMap(frame, options));
  }

  private static DepthSteps ofMap(Frame frame, Options options) {
    DepthMap map = frame.depth();
    List<Step> steps = new ArrayList<>();
    DoubleStream.Builder middles = DoubleStream.builder();
    for (boolean across : List.of(true, false)) {
      int lines = across ? map.height() : map.width();
      int count = Math.min(LINES, lines);
      float[] values = new float[across ? map.width() : map.height()];
      for (int turn = 0; turn < count; turn++) {
        int line = (int) ((2L * turn + 1) * lines / (2L * count));
        for (int i = 0; i < values.length; i++) {
          float value = across ? map.get(i, line) : map.get(line, i);
          boolean hole =
              !(value > 0) || value == 0xffff || options.missingValues().isMissing(value);
          values[i] = hole ? Float.NaN : value;
          if (i % 16 == turn % 16) {
            middles.add(values[i]);
          }
        }
        addSteps(values, line, across, options.quantity() == Quantity.DISPARITY, steps);
      }
    }
    return new DepthSteps(frame, steps, MOST_OF_A_MAP, middles.build().toArray());
  }

  /** An outline belongs to the nearer side, whatever holes lie between it and the farther. */
  private static void addSteps(
      float[] values, int line, boolean across, boolean disparity, List<Step> steps) {
    double noise = ABOVE_NOISE * usualChange(values);
    int known = -1;
    for (int i = 0; i < values.length; i++) {
      if (Float.isNaN(values[i])) {
        continue;
      }
      if (known >= 0
          && i - known <= 1 + WIDEST_GAP * values.length
          && Math.abs(values[i] - values[known])
              > Math.max(noise, DepthStep.SHARE * Math.min(values[i], values[known]))) {
        int outward = (values[known] < values[i]) != disparity ? 1 : -1;
        int near = outward > 0 ? known : i;
        int inner = near - outward;
        if (inner >= 0
            && inner < values.length
            && Math.abs(values[inner] - values[near]) < DepthStep.SHARE / 2 * values[near]) {
          steps.add(
              new Step(
                  place(near + 0.5 * outward, line, across, values[near]),
                  place(near + 1.5 * outward, line, across, values[near])));
        }
      }
      known = i;
    }
  }

  private static double usualChange(float[] values) {
    float[] changes = new float[values.length];
    int count = 0;
    for (int i = 1; i < values.length; i++) {
      changes[count] = Math.abs(values[i] - values[i - 1]);
      count += Float.isNaN(changes[count]) ? 0 : 1;
    }
    Arrays.sort(changes, 0, count);
    return count == 0 ? 0 : changes[count / 2];
  }

  private static double[] place(double along, int line, boolean across, float value) {
    return across ? new double[] {along, line, value} : new double[] {line, along, value};
  }

  /** A scanner's points follow each other along its lines. A shuffled scan has no steps. */
  private static DepthSteps ofScan(Frame frame, float[] xyz) {
    double[] ranges = new double[xyz.length / 3];
    Arrays.setAll(
        ranges,
        i ->
            Math.sqrt(
                (double) xyz[3 * i] * xyz[3 * i]
                    + (double) xyz[3 * i + 1] * xyz[3 * i + 1]
                    + (double) xyz[3 * i + 2] * xyz[3 * i + 2]));
    List<Step> steps = new ArrayList<>();
    for (int near = 1; near + 1 < ranges.length; near++) {
      for (int outward = -1; outward <= 1; outward += 2) {
        int far = near + outward;
        double range = ranges[near];
        if (ranges[far] > (1 + 2 * DepthStep.SHARE) * range
            && Math.abs(ranges[near - outward] - range) < DepthStep.SHARE / 2 * range) {
          double[] border = new double[3];
          double[] beyond = new double[3];
          double square = 0;
          for (int axis = 0; axis < 3; axis++) {
            beyond[axis] = xyz[3 * far + axis] * range / ranges[far];
            border[axis] = (xyz[3 * near + axis] + beyond[axis]) / 2;
            square += Math.pow(beyond[axis] - xyz[3 * near + axis], 2);
          }
          if (Math.sqrt(square) < WIDEST_ANGLE * range) {
            steps.add(new Step(border, beyond));
          }
        }
      }
    }
    return new DepthSteps(frame, steps, MOST_OF_A_SCAN, ranges);
  }

  /** The median of the samples or of the points' ranges, in the frame's units; NaN without any. */
  double typicalValue() {
    return typicalValue;
  }

  /** Of a map that is taken to be aligned to its guide. */
  List<Mark> aligned() {
    double across = (double) frame.guide().width() / frame.depth().width();
    double down = (double) frame.guide().height() / frame.depth().height();
    return steps.stream()
        .map(
            step ->
                new Mark(
                    across * (step.border[0] + 0.5) - 0.5,
                    down * (step.border[1] + 0.5) - 0.5,
                    step.border[0] != step.beyond[0]))
        .toList();
  }

  /** Those that the rig's guide can see, if a value of 1 stands for so many metres. */
  List<Mark> through(Rig rig, double unit) {
    if (frame.points().isEmpty() && rig.depth().isEmpty()) {
      return aligned();
    }
    List<Mark> marks = new ArrayList<>();
    for (Step step : steps) {
      double[] border = project(step.border, rig, unit);
      double[] beyond = project(step.beyond, rig, unit);
      double across = Math.abs(beyond[0] - border[0]);
      double down = Math.abs(beyond[1] - border[1]);
      if (!Double.isNaN(across + down)) {
        marks.add(new Mark(border[0], border[1], across > down));
      }
    }
    return marks;
  }

  private static double[] project(double[] place, Rig rig, double unit) {
    double[] point = {unit * place[0], unit * place[1], unit * place[2]};
    Camera camera = rig.depth().orElse(null);
    if (camera != null) {
      double[] ray = camera.ray(place[0], place[1]);
      double z = point[2];
      if (rig.stereoBaseline().isPresent()) {
        z = camera.fx() * rig.stereoBaseline().getAsDouble() / z;
      } else if (rig.hasRadialDistances()) {
        z /= Math.sqrt(1 + ray[0] * ray[0] + ray[1] * ray[1]);
      }
      point = new double[] {ray[0] * z, ray[1] * z, z};
    }
    double[] seen = rig.pose().apply(point[0], point[1], point[2]);
    return rig.guide().project(seen[0], seen[1], seen[2]);
  }
}
