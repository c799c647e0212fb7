package io.github.depthmend.internal.reference.limits;

import io.github.depthmend.internal.pixels.Coverage;
import java.nio.FloatBuffer;

/**
 * What the depth sensor saw of the guide's view: the convex hull of its samples. No calibration
 * says that a sensor's image is a hexagon or a disc, but the samples show it.
 */
public final class FieldOfView {
  /** The hull is widened by this many samples, so that a few holes at its rim are still filled. */
  private static final int MARGIN = 2;

  // For each row of samples: those outside the hull at its left, and at its right.
  private final double[] left;
  private final double[] right;
  private final Coverage coverage;

  /** It has at least one sample. */
  public FieldOfView(Coverage coverage) {
    this.coverage = coverage;
    left = new double[coverage.rows()];
    right = new double[coverage.rows()];
  }

  /** Returns the share of the result that it has cleared. */
  public double clearOutside(FloatBuffer result) {
    int columns = coverage.columns();
    int rows = coverage.rows();
    findGaps(coverage.samples(), columns, rows);
    int top = 0;
    int bottom = rows - 1;
    while (left[top] == columns) {
      top++;
    }
    while (left[bottom] == columns) {
      bottom--;
    }
    makeConvex(left, top, bottom, columns);
    makeConvex(right, top, bottom, columns);
    int width = coverage.width();
    double inside = 0;
    for (int y = 0; y < coverage.height(); y++) {
      int row = coverage.rowAt(y);
      int from = Math.max(top, row - MARGIN);
      int to = Math.min(bottom, row + MARGIN);
      int first = from > to ? width : pixels(left, from, to, width, columns);
      int end = from > to ? width : width - pixels(right, from, to, width, columns);
      for (int x = 0; x < first; x++) {
        result.put(y * width + x, Float.NaN);
      }
      for (int x = end; x < width; x++) {
        result.put(y * width + x, Float.NaN);
      }
      inside += Math.max(0, end - first);
    }
    return 1 - inside / width / coverage.height();
  }

  private static int pixels(double[] gaps, int from, int to, int width, int columns) {
    double least = gaps[from];
    for (int row = from + 1; row <= to; row++) {
      least = Math.min(least, gaps[row]);
    }
    return (int) (Math.max(0, least - MARGIN) * width / columns);
  }

  private void findGaps(float[] samples, int columns, int rows) {
    for (int y = 0; y < rows; y++) {
      int first = 0;
      int end = columns;
      while (first < columns && Float.isNaN(samples[y * columns + first])) {
        first++;
      }
      while (end > first && Float.isNaN(samples[y * columns + end - 1])) {
        end--;
      }
      left[y] = first;
      right[y] = first == columns ? columns : columns - end;
    }
  }

  /** Lowers the gaps to their greatest convex minorant, by Andrew's monotone chain. */
  private static void makeConvex(double[] gaps, int top, int bottom, int none) {
    int[] corners = new int[gaps.length];
    int count = 0;
    for (int row = top; row <= bottom; row++) {
      if (gaps[row] == none) {
        continue;
      }
      while (count > 1
          && between(gaps, corners[count - 2], row, corners[count - 1])
              <= gaps[corners[count - 1]]) {
        count--;
      }
      corners[count++] = row;
    }
    for (int i = 1; i < count; i++) {
      for (int row = corners[i - 1] + 1; row < corners[i]; row++) {
        gaps[row] = between(gaps, corners[i - 1], corners[i], row);
      }
    }
  }

  private static double between(double[] gaps, int from, int to, int row) {
    return gaps[from] + (gaps[to] - gaps[from]) * (row - from) / (to - from);
  }
}
