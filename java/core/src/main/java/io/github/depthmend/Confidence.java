package io.github.depthmend;

import java.util.Objects;

/**
 * How far to trust each depth sample. Values count in proportion to the largest one in the map, a
 * few glints aside, so ARKit's 0, 1 and 2, bytes from 0 to 255 and floats all work as they are. A
 * sample whose confidence is 0 or NaN is missing.
 */
public final class Confidence {
  private final int width;
  private final int height;
  private final float[] weights;

  private Confidence(int width, int height, float[] weights) {
    this.width = width;
    this.height = height;
    this.weights = weights;
  }

  /**
   * {@return a map of bytes, read as 0 to 255}
   *
   * @param width values in a row
   * @param height number of rows
   * @param values packed rows
   */
  public static Confidence ofUnsigned8(int width, int height, byte[] values) {
    Checks.length("confidence map", width, height, 1, values.length);
    return of(DepthMap.ofUnsigned8(width, height, values));
  }

  /**
   * {@return a map of floats}
   *
   * @param width values in a row
   * @param height number of rows
   * @param values packed rows, none negative or infinite
   */
  public static Confidence ofFloat(int width, int height, float[] values) {
    Checks.length("confidence map", width, height, 1, values.length);
    return of(DepthMap.ofFloat(width, height, values));
  }

  /**
   * {@return a map from any source that a depth map can come from, such as a buffer or an image}
   *
   * @param values none negative or infinite
   */
  public static Confidence of(DepthMap values) {
    float[] weights = values.toFloatArray();
    for (float weight : weights) {
      if (weight < 0 || Float.isInfinite(weight)) {
        throw new IllegalArgumentException(
            "The confidence map holds "
                + weight
                + ", but its values must be finite and 0 or more.");
      }
    }
    float largest = (float) Peak.of(weights.length, i -> weights[i]);
    for (int i = 0; i < weights.length; i++) {
      weights[i] = weights[i] > 0 ? Math.min(1, weights[i] / largest) : 0;
    }
    return new Confidence(values.width(), values.height(), weights);
  }

  /** {@return the number of values in a row} */
  public int width() {
    return width;
  }

  /** {@return the number of rows} */
  public int height() {
    return height;
  }

  /**
   * {@return one sample's weight, from 0 to 1}
   *
   * @param x its column
   * @param y its row
   */
  public float get(int x, int y) {
    return weights[Objects.checkIndex(y, height) * width + Objects.checkIndex(x, width)];
  }

  float[] weights() {
    return weights;
  }
}
