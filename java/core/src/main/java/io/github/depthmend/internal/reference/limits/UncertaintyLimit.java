package io.github.depthmend.internal.reference.limits;

import io.github.depthmend.internal.Plane;
import io.github.depthmend.internal.pixels.Coverage;
import io.github.depthmend.internal.pixels.Image;
import java.nio.FloatBuffer;

/** Leaves holes where the method's own bound on the error is too high. */
public final class UncertaintyLimit {
  private UncertaintyLimit() {}

  public static void clearAbove(
      double limit, Plane uncertainty, Coverage coverage, FloatBuffer result) {
    float[] bounds = new float[coverage.width() * coverage.height()];
    uncertainty.enlargeInto(Image.ofFloats(coverage.width(), coverage.height(), bounds));
    for (int i = 0; i < bounds.length; i++) {
      if (bounds[i] > limit) {
        result.put(i, Float.NaN);
      }
    }
  }
}
