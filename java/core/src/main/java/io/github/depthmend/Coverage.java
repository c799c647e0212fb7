package io.github.depthmend;

import java.util.Arrays;
import java.util.BitSet;

/** Where a frame has valid samples, seen from the result's grid. */
final class Coverage {
  private final int columns;
  private final int rows;
  private final float[] samples;
  private final int width;
  private final int height;

  /** The samples are NaN where missing. */
  Coverage(int columns, int rows, float[] samples, int width, int height) {
    this.columns = columns;
    this.rows = rows;
    this.samples = samples;
    this.width = width;
    this.height = height;
  }

  /** The pixels whose own sample is missing, and that have a value in {@code result}. */
  BitSet filled(float[] result) {
    BitSet filled = new BitSet(result.length);
    for (int y = 0; y < height; y++) {
      for (int x = 0; x < width; x++) {
        if (!isCovered(x, y) && !Float.isNaN(result[y * width + x])) {
          filled.set(y * width + x);
        }
      }
    }
    return filled;
  }

  /** Sets NaN where the Euclidean distance to the nearest covered pixel is above the limit. */
  void clearBeyond(double limit, float[] result) {
    // Each column's nearest covered pixel reaches a stretch of the row; the stretches are then
    // swept.
    int[] above = new int[width];
    int[] below = new int[width];
    Arrays.fill(above, -1);
    Arrays.fill(below, -1);
    int[] reachFrom = new int[width];
    for (int y = 0; y < height; y++) {
      Arrays.fill(reachFrom, -1);
      for (int x = 0; x < width; x++) {
        while (below[x] < y || (below[x] < height && !isCovered(x, below[x]))) {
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
          result[y * width + x] = Float.NaN;
        }
      }
    }
  }

  /** Gives a value to each pixel that one of these samples covers. */
  void setUnder(BitSet chosen, float value, float[] result) {
    for (int y = 0; y < height; y++) {
      for (int x = 0; x < width; x++) {
        if (chosen.get(sampleAt(x, y))) {
          result[y * width + x] = value;
        }
      }
    }
  }

  private boolean isCovered(int x, int y) {
    return !Float.isNaN(samples[sampleAt(x, y)]);
  }

  private int sampleAt(int x, int y) {
    int column = (int) ((2L * x + 1) * columns / (2L * width));
    int row = (int) ((2L * y + 1) * rows / (2L * height));
    return row * columns + column;
  }
}
