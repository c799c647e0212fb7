package io.github.depthmend.internal.reference.registration;

import io.github.depthmend.internal.Problem;
import io.github.depthmend.internal.Projection;
import io.github.depthmend.internal.geometry.DepthStep;
import io.github.depthmend.internal.geometry.Intrinsics;
import io.github.depthmend.internal.geometry.Unprojection;
import io.github.depthmend.internal.reference.common.Grid;
import java.util.Arrays;

/** Draws samples into another camera's view; docs/registration.md describes it. */
final class Reprojection {
  private static final double OVERLAP = 0.01;
  private static final double WIDEST = 16;

  private final Problem problem;
  private final Projection projection;
  private final Intrinsics target;
  private final Grid nearest;
  private final Grid weights;

  Reprojection(Problem problem, Projection projection) {
    this.problem = problem;
    this.projection = projection;
    target = projection.target();
    nearest = Grid.of(target.width(), target.height(), (x, y) -> Double.POSITIVE_INFINITY);
    weights = new Grid(target.width(), target.height());
  }

  void write(float[] samples, float[] confidence) {
    Grid seen;
    if (projection.measure() == Projection.Measure.POINTS) {
      drawPoints();
      int reach = reachOfPoints();
      seen = withoutHidden((x, y) -> isSurrounded(x, y, reach));
    } else {
      drawFootprints();
      seen = withoutHidden(this::isCrack);
    }
    System.arraycopy(seen.toFloats(), 0, samples, 0, samples.length);
    for (int i = 0; i < confidence.length; i++) {
      confidence[i] = Float.isNaN(samples[i]) ? 0 : (float) weights.values[i];
    }
  }

  private interface Test {
    boolean holdsAt(int x, int y);
  }

  private Grid withoutHidden(Test hidden) {
    return Grid.of(
        nearest.width,
        nearest.height,
        (x, y) ->
            Double.isInfinite(nearest.get(x, y)) || hidden.holdsAt(x, y)
                ? Double.NaN
                : nearest.get(x, y));
  }

  private void drawFootprints() {
    Grid depth = Grid.of(problem.depthWidth(), problem.depthHeight(), this::depthAt);
    for (int y = 0; y < depth.height; y++) {
      for (int x = 0; x < depth.width; x++) {
        double z = depth.get(x, y);
        if (z > 0) {
          drawFootprint(
              seenAt(x, y, z),
              seenAt(x + 1, y, z + slope(depth, x, y, 1, 0)),
              seenAt(x, y + 1, z + slope(depth, x, y, 0, 1)),
              problem.weight(y * depth.width + x));
        }
      }
    }
  }

  private double depthAt(int x, int y) {
    double sample = problem.samples()[y * problem.depthWidth() + x];
    if (!(sample > 0)) {
      return Double.NaN;
    }
    return switch (projection.measure()) {
      case DISPARITY -> projection.disparityProduct() / sample;
      case RADIAL -> {
        double[] ray = projection.source().ray(x, y);
        yield sample / Math.sqrt(1 + ray[0] * ray[0] + ray[1] * ray[1]);
      }
      case Z, POINTS -> sample;
    };
  }

  /** The gentler of the steps to either side, if they agree and are no edge. */
  private static double slope(Grid depth, int x, int y, int dx, int dy) {
    double before = -depth.step(x, y, -dx, -dy);
    double after = depth.step(x, y, dx, dy);
    double gentler = Math.abs(before) < Math.abs(after) ? before : after;
    return before * after > 0 && Math.abs(gentler) < DepthStep.SHARE * depth.get(x, y)
        ? gentler
        : 0;
  }

  private double[] seenAt(int x, int y, double z) {
    double[] point = Unprojection.point(projection.source()::ray, x, y, z);
    return point == null
        ? new double[] {Double.NaN, Double.NaN, Double.NaN}
        : seen(point[0], point[1], point[2]);
  }

  /** The column, row and z in the target's view. */
  private double[] seen(double x, double y, double z) {
    double[] point = projection.pose().apply(x, y, z);
    double[] pixel = Arrays.copyOf(target.project(point[0], point[1], point[2]), 3);
    pixel[2] = point[2];
    return pixel;
  }

  /** The other two are where the next samples would be if the surface went on. */
  private void drawFootprint(double[] centre, double[] right, double[] below, double weight) {
    double[] a = {right[0] - centre[0], right[1] - centre[1], right[2] - centre[2]};
    double[] b = {below[0] - centre[0], below[1] - centre[1], below[2] - centre[2]};
    double area = a[0] * b[1] - a[1] * b[0];
    if (!(area > 0)) {
      return; // It faces away.
    }
    double across = Math.min(WIDEST, (Math.abs(a[0]) + Math.abs(b[0])) / 2 + OVERLAP);
    double down = Math.min(WIDEST, (Math.abs(a[1]) + Math.abs(b[1])) / 2 + OVERLAP);
    double most = (Math.abs(a[2]) + Math.abs(b[2])) / 2;
    double byColumn = (a[2] * b[1] - b[2] * a[1]) / area;
    double byRow = (b[2] * a[0] - a[2] * b[0]) / area;
    for (int y = (int) Math.ceil(Math.max(0, centre[1] - down));
        y <= Math.min(nearest.height - 1, centre[1] + down);
        y++) {
      for (int x = (int) Math.ceil(Math.max(0, centre[0] - across));
          x <= Math.min(nearest.width - 1, centre[0] + across);
          x++) {
        double rise = byColumn * (x - centre[0]) + byRow * (y - centre[1]);
        draw(x, y, centre[2] + Math.max(-most, Math.min(most, rise)), weight);
      }
    }
  }

  private void drawPoints() {
    float[] xyz = problem.samples();
    for (int i = 0; i < xyz.length; i += 3) {
      double[] pixel = seen(xyz[i], xyz[i + 1], xyz[i + 2]);
      double x = Math.floor(pixel[0] + 0.5);
      double y = Math.floor(pixel[1] + 0.5);
      boolean measured = xyz[i] != 0 || xyz[i + 1] != 0 || xyz[i + 2] != 0;
      if (measured && x >= 0 && y >= 0 && x < nearest.width && y < nearest.height) {
        draw((int) x, (int) y, pixel[2], 1);
      }
    }
  }

  private void draw(int x, int y, double z, double weight) {
    if (z > 0 && z <= Float.MAX_VALUE && z < nearest.get(x, y)) {
      nearest.values[y * nearest.width + x] = z;
      weights.values[y * nearest.width + x] = weight;
    }
  }

  /** Noise opens gaps between the footprints of a surface, and what is behind it shows there. */
  private boolean isCrack(int x, int y) {
    return (hides(x, y, -1, 0) && hides(x, y, 1, 0)) || (hides(x, y, 0, -1) && hides(x, y, 0, 1));
  }

  private boolean hides(int x, int y, int dx, int dy) {
    return nearest.getClamped(x + dx, y + dy) < (1 - 2 * DepthStep.SHARE) * nearest.get(x, y);
  }

  /** Twice the usual distance between points, over the rows that have any. */
  private int reachOfPoints() {
    int count = 0;
    int top = nearest.height;
    int bottom = 0;
    for (int i = 0; i < nearest.values.length; i++) {
      if (Double.isFinite(nearest.values[i])) {
        count++;
        top = Math.min(top, i / nearest.width);
        bottom = i / nearest.width;
      }
    }
    double spacing = Math.sqrt((bottom - top + 1.0) * nearest.width / count);
    return count == 0 ? 0 : (int) Math.min(2 * WIDEST, 2 * spacing);
  }

  /** Whether nearer points lie in all four quadrants around it. */
  private boolean isSurrounded(int x, int y, int reach) {
    for (int quadrant = 0; quadrant < 4; quadrant++) {
      boolean found = false;
      for (int i = 0; i < (reach + 1) * (reach + 1) && !found; i++) {
        int dx = i % (reach + 1) * (quadrant % 2 * 2 - 1);
        found = hides(x, y, dx, i / (reach + 1) * (quadrant / 2 * 2 - 1));
      }
      if (!found) {
        return false;
      }
    }
    return true;
  }
}
