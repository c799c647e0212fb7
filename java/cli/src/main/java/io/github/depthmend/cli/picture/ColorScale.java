package io.github.depthmend.cli.picture;

import java.util.List;

/** Maps a range of values to colours. Values outside it take the nearer end's colour. */
record ColorScale(String title, double low, double high, List<Integer> colors) {
  /** No scale comes near this colour. */
  static final int HOLE = 0x000000;

  static final List<Integer> WARM_TO_COLD =
      List.of(
          0xa3123a, 0xe8482f, 0xfb9a3c, 0xf8e06a, 0x9fdb6b, 0x38bfa7, 0x2f8fd0, 0x4558bd, 0x59339a);
  static final List<Integer> DARK_TO_LIGHT =
      List.of(0x3a1470, 0x9c2e7f, 0xe8595e, 0xfba76f, 0xfdf4c4);
  static final List<Integer> BLUE_WHITE_RED =
      List.of(0x1c4a9e, 0x6fa8d6, 0xf7f7f7, 0xee9468, 0xa8182a);

  private static final double TAIL = 0.005;

  /** Spans a field's values, less those so rare or so wild that they would flatten the rest. */
  static ColorScale spanning(String title, Field field, List<Integer> colors) {
    float[] sorted = field.sorted();
    if (sorted.length == 0) {
      return new ColorScale(title, 0, 0, colors);
    }
    double low = quantile(sorted, TAIL);
    double high = quantile(sorted, 1 - TAIL);
    double reach = 1.5 * (quantile(sorted, 0.9) - quantile(sorted, 0.1));
    if (reach > 0.01 * Math.abs(quantile(sorted, 0.5))) {
      low = Math.max(low, quantile(sorted, 0.1) - reach);
      high = Math.min(high, quantile(sorted, 0.9) + reach);
    }
    return new ColorScale(title, low, high, colors);
  }

  private static double quantile(float[] sorted, double share) {
    return sorted[(int) Math.round(share * (sorted.length - 1))];
  }

  /** A wide range would otherwise leave everything near in one colour. */
  boolean isLogarithmic() {
    return low > 0 && high > 5 * low;
  }

  /** The value at a share of the way along the legend. */
  double valueAt(double share) {
    return isLogarithmic() ? low * Math.pow(high / low, share) : low + share * (high - low);
  }

  private double shareAt(double value) {
    if (isLogarithmic()) {
      return Math.log(Math.max(value, low) / low) / Math.log(high / low);
    }
    return high > low ? (value - low) / (high - low) : 0.5;
  }

  int rgb(double value) {
    if (Double.isNaN(value)) {
      return HOLE;
    }
    double position = Math.max(0, Math.min(1, shareAt(value))) * (colors.size() - 1);
    int stop = Math.min((int) position, colors.size() - 2);
    return Rgb.mix(colors.get(stop), colors.get(stop + 1), position - stop);
  }

  Panel paint(String panelTitle, Field field) {
    return new Panel(panelTitle, field.width, field.height, (x, y) -> rgb(field.get(x, y)));
  }
}
