package io.github.depthmend.internal.reference.limits;

import io.github.depthmend.internal.pixels.Coverage;
import java.nio.FloatBuffer;
import java.util.Arrays;

/** Leaves holes far from any sample. */
public final class FillLimit {
  private FillLimit() {}

  /** Sets NaN where the Euclidean distance to the nearest covered pixel is above the limit. */
  public static void clearBeyond(double limit, Coverage coverage, FloatBuffer result) {
    int width = coverage.width();
    int height = coverage.height();
    int[] above = new int[width];
    int[] below = new int[width];
    int[] reachFrom = new int[width];
    // Each column's nearest covered pixel reaches a stretch of the row; the stretches are then
    // swept.
    Arrays.fill(above, -1);
    Arrays.fill(below, -1);
    for (int y = 0; y < height; y++) {
      Arrays.fill(reachFrom, -1);
      for (int x = 0; x < width; x++) {
        while (below[x] < y || (below[x] < height && !coverage.isCovered(x, below[x]))) {
          below[x]++;
        }
        above[x] = below[x] == y ? y : above[x];
        double up = above[x] < 0 ? Double.POSITIVE_INFINITY : y - above[x];
        double gap = below[x] < height ? Math.min(up, below[x] - y) : up;
        if (gap <= limit) {
          int reach = (int) Math.min(width, Math.sqrt(limit * limit - gap * gap));
          int start = Math.max(0, x - reach);
          reachFrom[start] = Math.max(reachFrom[start], x + reach);
        }
      }
      int reached = -1;
      for (int x = 0; x < width; x++) {
        reached = Math.max(reached, reachFrom[x]);
        if (x > reached) {
          result.put(y * width + x, Float.NaN);
        }
      }
    }
  }
}
