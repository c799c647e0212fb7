package io.github.depthmend.internal.pixels;

import java.util.BitSet;

/** The surroundings of a ground truth's depth edges. */
public final class TruthEdges {
  private static final int RADIUS = 2;

  private final int width;
  private final int height;
  private final float[] truth;
  private final double threshold;
  private final BitSet near;

  /** The truth is NaN where it is unknown, which makes no edge. */
  public TruthEdges(int width, int height, float[] truth, double threshold) {
    this.width = width;
    this.height = height;
    this.truth = truth;
    this.threshold = threshold;
    this.near = new BitSet(truth.length);
    for (int y = 0; y < height; y++) {
      for (int x = 0; x < width; x++) {
        markIfEdge(x, y, Math.min(x + 1, width - 1), y);
        markIfEdge(x, y, x, Math.min(y + 1, height - 1));
      }
    }
  }

  private void markIfEdge(int left, int top, int right, int bottom) {
    if (Math.abs((double) truth[top * width + left] - truth[bottom * width + right]) > threshold) {
      int from = Math.max(0, left - RADIUS);
      int to = Math.min(width, right + RADIUS + 1);
      for (int y = Math.max(0, top - RADIUS); y <= Math.min(height - 1, bottom + RADIUS); y++) {
        near.set(y * width + from, y * width + to);
      }
    }
  }

  public boolean isNear(int pixel) {
    return near.get(pixel);
  }

  /** Whether a depth lies on none of the true surfaces around a pixel. */
  public boolean isFlying(int pixel, double depth) {
    int column = pixel % width;
    int row = pixel / width;
    for (int y = Math.max(0, row - RADIUS); y <= Math.min(height - 1, row + RADIUS); y++) {
      for (int x = Math.max(0, column - RADIUS); x <= Math.min(width - 1, column + RADIUS); x++) {
        if (Math.abs(depth - truth[y * width + x]) <= threshold) {
          return false;
        }
      }
    }
    return true;
  }
}
