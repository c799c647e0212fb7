package io.github.depthmend.internal;

import io.github.depthmend.internal.pixels.Coverage;
import org.jspecify.annotations.Nullable;

/**
 * One validated frame, as a method of the Java back end sees it. The arrays are shared, so they
 * must not be changed.
 *
 * @param depthWidth samples in a row
 * @param depthHeight rows of samples
 * @param samples NaN where missing; every other value is valid
 * @param confidence weights from 0 to 1, or null for all 1
 * @param width of the guide and the result
 * @param height of the guide and the result
 * @param channels 1 for grey, or 3 for interleaved RGB
 * @param guide packed rows
 */
@SuppressWarnings("ArrayRecordComponent") // Frames are too large to copy, and are never compared.
public record Problem(
    MethodOptions options,
    int depthWidth,
    int depthHeight,
    float[] samples,
    float @Nullable [] confidence,
    int width,
    int height,
    int channels,
    byte[] guide) {

  /** The same guide with other samples. */
  public Problem withSamples(
      MethodOptions changed, int columns, int rows, float[] values, float @Nullable [] weights) {
    return new Problem(changed, columns, rows, values, weights, width, height, channels, guide);
  }

  public boolean hasValidSample() {
    for (float sample : samples) {
      if (!Float.isNaN(sample)) {
        return true;
      }
    }
    return false;
  }

  /** {@return the weight of sample {@code i}: 0 if it is missing, and at most 1} */
  public double weight(int i) {
    return Float.isNaN(samples[i]) ? 0 : confidence == null ? 1 : confidence[i];
  }

  /** {@return the pixel at the centre of sample {@code i}} */
  public int centreOf(int i) {
    return Coverage.cellAt(i / depthWidth, depthHeight, height) * width
        + Coverage.cellAt(i % depthWidth, depthWidth, width);
  }

  /** {@return one channel of pixel {@code i}, from 0 to 255; grey has three equal channels} */
  public int color(int i, int channel) {
    return Byte.toUnsignedInt(guide[channels == 1 ? i : 3 * i + channel]);
  }
}
