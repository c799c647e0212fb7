package io.github.depthmend.internal.pixels;

import java.util.function.IntToDoubleFunction;

/** The value that sets an image's scale. */
public final class Peak {
  private Peak() {}

  /**
   * The largest value, or 0. Glints and hot pixels do not count: at most one positive value in a
   * thousand, if all the rest are under a quarter of the largest.
   */
  public static double of(int count, IntToDoubleFunction values) {
    double largest = 0;
    for (int i = 0; i < count; i++) {
      double value = values.applyAsDouble(i);
      largest = value > largest ? value : largest;
    }
    double rest = 0;
    long high = 0;
    long positive = 0;
    for (int i = 0; i < count; i++) {
      double value = values.applyAsDouble(i);
      positive += value > 0 ? 1 : 0;
      if (value > largest / 4) {
        high++;
      } else if (value > rest) {
        rest = value;
      }
    }
    return 1000 * high <= positive ? rest : largest;
  }
}
