package io.github.depthmend.internal.geometry;

import io.github.depthmend.internal.pixels.Image;
import java.nio.FloatBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The points and normals of a depth map in its camera's axes, and in its own units. */
public final class Unprojection {
  /** A camera, as {@code camera::ray}. */
  public interface Rays {
    double[] ray(double column, double row);
  }

  private final Image map;
  private final Rays camera;

  public Unprojection(Image map, Rays camera) {
    this.map = map;
    this.camera = camera;
  }

  /** The x, y and z that a pixel shows at a depth, or null if it has no ray or that is no depth. */
  public static double @Nullable [] point(Rays camera, double column, double row, double z) {
    if (!(z > 0 && z <= Float.MAX_VALUE)) {
      return null;
    }
    double[] ray = camera.ray(column, row);
    return Double.isFinite(ray[0]) ? new double[] {ray[0] * z, ray[1] * z, z} : null;
  }

  public void copyPoints(FloatBuffer target) {
    for (int y = 0; y < map.height(); y++) {
      target.put(row(y));
    }
  }

  public void copyNormals(FloatBuffer target) {
    float[] above = row(-1);
    float[] own = row(0);
    float[] across = new float[3];
    float[] down = new float[3];
    for (int y = 0; y < map.height(); y++) {
      float[] below = row(y + 1);
      for (int at = 0; at < own.length; at += 3) {
        tangent(own, Math.max(0, at - 3), own, at, own, Math.min(own.length - 3, at + 3), across);
        tangent(above, at, own, at, below, at, down);
        double nx = (double) down[1] * across[2] - (double) down[2] * across[1];
        double ny = (double) down[2] * across[0] - (double) down[0] * across[2];
        double nz = (double) down[0] * across[1] - (double) down[1] * across[0];
        double length = Math.sqrt(nx * nx + ny * ny + nz * nz);
        target.put((float) (nx / length)).put((float) (ny / length)).put((float) (nz / length));
      }
      above = own;
      own = below;
    }
  }

  /** Between both neighbours, or to the one that is on the point's own surface. */
  private static void tangent(
      float[] before, int from, float[] own, int at, float[] after, int to, float[] out) {
    float z = own[at + 2];
    double back = Math.abs(before[from + 2] - z);
    double ahead = Math.abs(after[to + 2] - z);
    boolean useBefore = back < DepthStep.SHARE * z || back < ahead || Double.isNaN(ahead);
    boolean useAfter = ahead < DepthStep.SHARE * z || !useBefore;
    for (int i = 0; i < 3; i++) {
      out[i] =
          (useAfter ? after[to + i] : own[at + i]) - (useBefore ? before[from + i] : own[at + i]);
    }
  }

  /** NaN in holes, and outside the map. */
  private float[] row(int y) {
    float[] points = new float[3 * map.width()];
    Arrays.fill(points, Float.NaN);
    for (int x = 0; y >= 0 && y < map.height() && x < map.width(); x++) {
      double[] point = point(camera, x, y, map.sample(x, y));
      for (int axis = 0; point != null && axis < 3; axis++) {
        points[3 * x + axis] = (float) point[axis];
      }
    }
    return points;
  }
}
