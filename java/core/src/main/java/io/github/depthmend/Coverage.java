package io.github.depthmend;

import java.nio.FloatBuffer;
import java.util.BitSet;

/**
 * Where a frame has valid samples, seen from the result's grid of {@code width} by {@code height}.
 *
 * @param samples in the guide's view, and NaN where missing
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Coverage(int columns, int rows, float[] samples, int width, int height) {
  /** The pixels whose own sample is missing, and that have a value in {@code result}. */
  BitSet filled(float[] result) {
    BitSet filled = new BitSet(result.length);
    for (int y = 0; y < height; y++) {
      for (int x = 0; x < width; x++) {
        if (!isCovered(x, y) && !Float.isNaN(result[y * width + x])) {
          filled.set(y * width + x);
        }
      }
    }
    return filled;
  }

  /** Gives a value to these samples, and to each pixel that they cover. */
  void setUnder(BitSet chosen, float value, FloatBuffer result) {
    for (int y = 0; y < height; y++) {
      for (int x = 0; x < width; x++) {
        if (chosen.get(sampleAt(x, y))) {
          samples[sampleAt(x, y)] = value;
          result.put(y * width + x, value);
        }
      }
    }
  }

  boolean isCovered(int x, int y) {
    return !Float.isNaN(samples[sampleAt(x, y)]);
  }

  int rowAt(int y) {
    return (int) ((2L * y + 1) * rows / (2L * height));
  }

  private int sampleAt(int x, int y) {
    return rowAt(y) * columns + (int) ((2L * x + 1) * columns / (2L * width));
  }
}
