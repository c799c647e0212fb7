package io.github.depthmend;

import java.util.Arrays;
import java.util.Random;
import java.util.function.IntBinaryOperator;
import java.util.stream.IntStream;

/** A frame with a grey guide, given by formulas. */
record Chart(int width, int height, int ratio) {
  interface Surface {
    double at(int x, int y);
  }

  interface Region {
    boolean contains(int x, int y);
  }

  static final IntBinaryOperator FLAT = (x, y) -> 128;
  static final Region EVERYWHERE = (x, y) -> true;

  /** Each sample is the mean over its pixels. */
  Restoration restore(Options options, Surface depth, IntBinaryOperator grey) {
    int columns = width / ratio;
    float[] samples = new float[columns * (height / ratio)];
    byte[] guide = new byte[width * height];
    for (int i = 0; i < guide.length; i++) {
      int x = i % width;
      int y = i / width;
      samples[y / ratio * columns + x / ratio] += (float) (depth.at(x, y) / ratio / ratio);
      guide[i] = (byte) grey.applyAsInt(x, y);
    }
    return TestFrame.restore(
        options.withBackend(Backend.NATIVE),
        DepthMap.ofFloat(columns, height / ratio, samples),
        Guide.of(width, height, PixelLayout.GREY, guide));
  }

  Restoration restore(Preset preset, Surface depth, IntBinaryOperator grey) {
    return restore(Options.of(preset), depth, grey);
  }

  /** The surface as a sensor has it that sees only the middle pixel of each sample. */
  Surface pointSampled(Surface depth) {
    return (x, y) -> depth.at(x / ratio * ratio + ratio / 2, y / ratio * ratio + ratio / 2);
  }

  Differences errors(Restoration result, Surface truth, Region scored) {
    return errors(result.depth()::get, truth, scored);
  }

  Differences errors(Surface result, Surface truth, Region scored) {
    int[] pixels =
        IntStream.range(0, width * height)
            .filter(i -> scored.contains(i % width, i / width))
            .toArray();
    float[] actual = new float[pixels.length];
    double[] expected = new double[pixels.length];
    for (int i = 0; i < pixels.length; i++) {
      actual[i] = (float) result.at(pixels[i] % width, pixels[i] / width);
      expected[i] = truth.at(pixels[i] % width, pixels[i] / width);
    }
    return Differences.between(actual, expected);
  }

  /** Gaussian noise of deviation 1, smoothed by a Gaussian of deviation {@code length} if not 0. */
  Surface noise(long seed, double length) {
    int reach = (int) Math.ceil(3 * length);
    int stride = width + 2 * reach;
    Random random = new Random(seed);
    double[] white =
        IntStream.range(0, stride * (height + 2 * reach))
            .mapToDouble(i -> random.nextGaussian())
            .toArray();
    double[] taps =
        IntStream.rangeClosed(-reach, reach)
            .mapToDouble(d -> d == 0 ? 1 : Math.exp(-d * d / (2 * length * length)))
            .toArray();
    double power = Arrays.stream(taps).map(tap -> tap * tap).sum();
    double[] smooth = filtered(filtered(white, taps, 1), taps, stride);
    return (x, y) -> smooth[y * stride + x] / power;
  }

  private static double[] filtered(double[] values, double[] taps, int step) {
    double[] result = new double[values.length - (taps.length - 1) * step];
    for (int i = 0; i < result.length; i++) {
      for (int t = 0; t < taps.length; t++) {
        result[i] += taps[t] * values[i + t * step];
      }
    }
    return result;
  }

  /**
   * A depth as a stereo camera has it: in its inverse, the error is even, has every length, and has
   * a deviation of {@code share} at the frame's centre.
   */
  Surface rippled(Surface depth, double share, long seed) {
    Surface fine = noise(4 * seed, 1);
    Surface middle = noise(4 * seed + 1, 3);
    Surface wide = noise(4 * seed + 2, 7);
    Surface widest = noise(4 * seed + 3, 16);
    double size = share / depth.at(width / 2, height / 2);
    return (x, y) -> {
      double error =
          0.3 * fine.at(x, y)
              + 0.7 * middle.at(x, y)
              + 0.55 * wide.at(x, y)
              + 0.35 * widest.at(x, y);
      return 1 / (1 / depth.at(x, y) + size * error);
    };
  }

  /** Noise that is the same over each sample's pixels. */
  Surface sampleNoise(long seed) {
    return pointSampled(noise(seed, 0));
  }
}
