package io.github.depthmend.internal.reference.registration;

import io.github.depthmend.internal.Projection;
import io.github.depthmend.internal.geometry.Intrinsics;
import io.github.depthmend.internal.pixels.Coverage;
import java.nio.FloatBuffer;
import java.util.BitSet;

/**
 * What the guide sees past an object, but the depth sensor could not. It lies along the baseline,
 * and is as wide as the parallax between the object and its background.
 */
final class Shadows {
  private final BitSet filled = new BitSet();

  /** Continues the background into them. */
  void fill(float[] samples, float[] weights, Projection projection) {
    Intrinsics grid = projection.target();
    double[] baseline = projection.pose().translation();
    if (Math.abs(baseline[0]) >= Math.abs(baseline[1])) {
      for (int y = 0; y < grid.height(); y++) {
        fillLine(samples, weights, y * grid.width(), 1, grid.width(), grid.fx() * baseline[0]);
      }
    } else {
      for (int x = 0; x < grid.width(); x++) {
        fillLine(samples, weights, x, grid.width(), grid.height(), grid.fy() * baseline[1]);
      }
    }
  }

  /** A point at depth z has moved {@code parallax / z} samples along the line. */
  private void fillLine(
      float[] samples, float[] weights, int start, int stride, int length, double parallax) {
    int known = -1;
    for (int i = 0; i < length; i++) {
      float after = samples[start + i * stride];
      if (Float.isNaN(after)) {
        continue;
      }
      int gap = i - known - 1;
      if (gap > 1 && known >= 0) {
        float before = samples[start + known * stride];
        // The sample beside the object is left for the guide to decide.
        int count = (int) Math.min(gap - 1, parallax / after - parallax / before);
        int from = start + (before > after ? known : i) * stride;
        int step = before > after ? stride : -stride;
        for (int to = from + step; count > 0; count--, to += step) {
          samples[to] = samples[from];
          filled.set(to);
          if (weights.length > 0) {
            weights[to] = weights[from];
          }
        }
      }
      known = i;
    }
  }

  /** Their share of the samples. */
  double share(Coverage coverage) {
    return (double) filled.cardinality() / coverage.samples().length;
  }

  /** Leaves holes for them in a result. */
  void leaveOut(Coverage coverage, FloatBuffer result) {
    coverage.setUnder(filled, Float.NaN, result);
  }

  /** Makes them holes again, since they were not measured. */
  void clear(float[] samples) {
    for (int i = filled.nextSetBit(0); i >= 0; i = filled.nextSetBit(i + 1)) {
      samples[i] = Float.NaN;
    }
  }
}
