package io.github.depthmend.internal.pixels;

import java.nio.FloatBuffer;
import java.util.BitSet;

/**
 * Where a frame has valid samples, seen from the result's grid of {@code width} by {@code height}.
 *
 * @param samples in the guide's view, and NaN where missing
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Coverage(int columns, int rows, float[] samples, int width, int height) {
  /** The pixels whose own sample is missing, and that have a value in {@code result}. */
  public BitSet filled(float[] result) {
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
  public void setUnder(BitSet chosen, float value, FloatBuffer result) {
    for (int y = 0; y < height; y++) {
      for (int x = 0; x < width; x++) {
        if (chosen.get(sampleAt(x, y))) {
          samples[sampleAt(x, y)] = value;
          result.put(y * width + x, value);
        }
      }
    }
  }

  public boolean isCovered(int x, int y) {
    return !Float.isNaN(samples[sampleAt(x, y)]);
  }

  public int rowAt(int y) {
    return cellAt(y, height, rows);
  }

  private int sampleAt(int x, int y) {
    return rowAt(y) * columns + cellAt(x, width, columns);
  }

  /** The cell, of {@code to} along an axis, that holds the centre of one of {@code from}. */
  public static int cellAt(int index, int from, int to) {
    return (int) ((2L * index + 1) * to / (2L * from));
  }
}
