package io.github.depthmend.cli.view;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Numbers the values that have three significant digits. A bound is stored as the next of them
 * above, and the slider stops only at them, so it hides just what {@code --max-uncertainty} would.
 * {@code boundAt} in scales.js is the inverse.
 */
final class BoundLadder {
  private static final int STEPS_IN_A_DECADE = 900;
  private static final int LOWEST_EXPONENT = -14;
  private static final double[] BOUNDS =
      IntStream.range(0, 24 * STEPS_IN_A_DECADE).mapToDouble(BoundLadder::boundAt).toArray();

  private BoundLadder() {}

  private static double boundAt(int step) {
    int digits = 100 + step % STEPS_IN_A_DECADE;
    int exponent = LOWEST_EXPONENT + step / STEPS_IN_A_DECADE;
    // Dividing by an exact power rounds as parsing the flag does.
    return exponent < 0 ? digits / Math.pow(10, -exponent) : digits * Math.pow(10, exponent);
  }

  static float stepAbove(float bound) {
    if (Float.isNaN(bound)) {
      return Float.NaN;
    }
    int found = Arrays.binarySearch(BOUNDS, bound);
    return found >= 0 ? found : -found - 1;
  }
}
