package io.github.depthmend.internal.pixels;

/** The scale of a confidence map; the API's {@code Confidence} describes it. */
public final class Weights {
  private static final float[] ARKIT_WEIGHTS = {0.5f, 0.75f, 1};

  private Weights() {}

  /** Brings values to weights from 0 to 1, in place, and tells whether they were ARKit's. */
  public static boolean normalise(float[] weights) {
    float largest = (float) Peak.of(weights.length, i -> weights[i]);
    boolean levels = largest == 2 || largest == 255;
    boolean medium = false;
    for (int i = 0; levels && i < weights.length; i++) {
      boolean middle = Math.abs(2 * weights[i] - largest) <= 1 && weights[i] % 1 == 0;
      medium |= middle;
      levels = weights[i] == 0 || middle || weights[i] == largest;
    }
    // Two values alone are a mask.
    levels &= medium;
    for (int i = 0; i < weights.length; i++) {
      if (levels) {
        weights[i] = ARKIT_WEIGHTS[Math.round(2 * weights[i] / largest)];
      } else {
        weights[i] = weights[i] > 0 ? Math.min(1, weights[i] / largest) : 0;
      }
    }
    return levels;
  }
}
