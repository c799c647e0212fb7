package io.github.depthmend;

import java.nio.FloatBuffer;
import java.util.Arrays;

/** The points and normals of a depth map in its camera's axes, and in its own units. */
final class Unprojection {
  /** A neighbour whose depth differs by a larger share is on another surface. */
  private static final double STEP = 0.05;

  private final DepthMap map;
  private final Camera camera;

  Unprojection(DepthMap map) {
    this.map = map;
    Rig rig =
        map.capture()
            .rig()
            .filter(known -> !known.hasRadialDistances() && known.stereoBaseline().isEmpty())
            .orElseThrow(
                () ->
                    new IllegalStateException(
                        "The map has no camera, or holds no z: restore it with a rig first."));
    camera = rig.depth().orElse(rig.guide()).scaledTo(map.width(), map.height());
  }

  void copyPoints(FloatBuffer target) {
    requireRoom(target);
    for (int y = 0; y < map.height(); y++) {
      target.put(row(y));
    }
  }

  void copyNormals(FloatBuffer target) {
    requireRoom(target);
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
    boolean useBefore = back < STEP * z || back < ahead || Double.isNaN(ahead);
    boolean useAfter = ahead < STEP * z || !useBefore;
    for (int i = 0; i < 3; i++) {
      out[i] =
          (useAfter ? after[to + i] : own[at + i]) - (useBefore ? before[from + i] : own[at + i]);
    }
  }

  /** NaN in holes, and outside the map. */
  private float[] row(int y) {
    float[] points = new float[3 * map.width()];
    Arrays.fill(points, Float.NaN);
    for (int x = 0; x < map.width(); x++) {
      float depth = y >= 0 && y < map.height() ? map.get(x, y) : 0;
      if (!(depth > 0)) {
        continue;
      }
      double[] ray = camera.ray(x, y);
      if (Double.isFinite(depth + ray[0])) {
        points[3 * x] = (float) (ray[0] * depth);
        points[3 * x + 1] = (float) (ray[1] * depth);
        points[3 * x + 2] = depth;
      }
    }
    return points;
  }

  private void requireRoom(FloatBuffer target) {
    Checks.rows("map", map.width(), map.height(), 3, 3 * map.width(), target.remaining());
  }
}
