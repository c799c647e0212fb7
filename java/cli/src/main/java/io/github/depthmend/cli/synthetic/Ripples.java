package io.github.depthmend.cli.synthetic;

import java.util.Random;
import java.util.function.IntToDoubleFunction;

/** A stereo camera's error, which neighbours share over a few pixels and over tens of them. */
final class Ripples {
  /** The pixels between the knots of each layer. */
  private static final int[] SPACINGS = {2, 4, 8, 16, 32};

  /** Each layer's deviation. Their squares add up to 1. */
  private static final double[] SHARES = {0.2, 0.4, 0.64, 0.48, 0.4};

  /** What a quadratic B-spline leaves of its knots' deviation, in two dimensions. */
  private static final double SPLINE_GAIN = 0.55;

  private Ripples() {}

  /** By the index in packed rows, with a standard deviation of about 1. */
  static IntToDoubleFunction of(int width, int height, Random random) {
    float[] errors = new float[width * height];
    for (int layer = 0; layer < SPACINGS.length; layer++) {
      int spacing = SPACINGS[layer];
      int stride = width / spacing + 3;
      double[] knots = new double[stride * (height / spacing + 3)];
      for (int i = 0; i < knots.length; i++) {
        knots[i] = SHARES[layer] / SPLINE_GAIN * random.nextGaussian();
      }
      for (int i = 0; i < errors.length; i++) {
        int x = i % width;
        int y = i / width;
        for (int k = 0; k < 9; k++) {
          double weight = spline(x, spacing, k % 3) * spline(y, spacing, k / 3);
          errors[i] +=
              (float) (weight * knots[(y / spacing + k / 3) * stride + x / spacing + k % 3]);
        }
      }
    }
    return i -> errors[i];
  }

  private static double spline(int pixel, int spacing, int knot) {
    double place = (pixel % spacing + 0.5) / spacing;
    return switch (knot) {
      case 0 -> (1 - place) * (1 - place) / 2;
      case 1 -> 0.5 + place * (1 - place);
      default -> place * place / 2;
    };
  }
}
