package io.github.depthmend;

import io.github.depthmend.internal.pixels.Image;
import io.github.depthmend.internal.pixels.Weights;
import io.github.depthmend.internal.validation.Checks;
import java.util.Objects;

/**
 * How far to trust each depth sample. Values count in proportion to the largest one in the map, a
 * few glints aside, so bytes from 0 to 255 and floats work as they are. A sample whose confidence
 * is 0 or NaN is missing. The exception is a map of 0, 1 and 2 alone that has both a 1 and a 2:
 * those are ARKit's low, medium and high, of which even the first is a measurement. So are 0, 127
 * or 128, and 255, as some apps save them.
 */
public final class Confidence {
  private final int width;
  private final int height;
  private final float[] weights;
  private final boolean arKit;

  private Confidence(int width, int height, float[] weights) {
    this.arKit = Weights.normalise(weights);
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
    return new Confidence(values.width(), values.height(), weights);
  }

  /** {@return whether the values were taken for ARKit's three levels} */
  public boolean hasArKitLevels() {
    return arKit;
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

  Image weights() {
    return Image.ofFloats(width, height, weights);
  }
}
