package io.github.depthmend;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;

/** The absolute differences of two images. A NaN in either fails the test. */
public final class Differences {
  private final double[] sorted;

  private Differences(double[] sorted) {
    this.sorted = sorted;
  }

  public static Differences between(float[] actual, float[] expected) {
    return between(actual, widen(expected));
  }

  public static Differences between(float[] actual, double[] expected) {
    assertThat(actual.length).isEqualTo(expected.length);
    double[] sizes = new double[actual.length];
    Arrays.setAll(sizes, i -> Math.abs(actual[i] - expected[i]));
    assertThat(Arrays.stream(sizes).filter(Double::isNaN).count()).as("NaN pixels").isZero();
    Arrays.sort(sizes);
    return new Differences(sizes);
  }

  public static double[] widen(float[] image) {
    double[] wide = new double[image.length];
    Arrays.setAll(wide, i -> image[i]);
    return wide;
  }

  public double mean() {
    return Arrays.stream(sorted).sum() / sorted.length;
  }

  public double percentile(double percent) {
    return sorted[(int) Math.round(percent / 100 * (sorted.length - 1))];
  }

  public double max() {
    return percentile(100);
  }
}
