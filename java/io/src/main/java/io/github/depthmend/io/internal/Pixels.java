package io.github.depthmend.io.internal;

import java.nio.Buffer;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.nio.ShortBuffer;

/**
 * Decoded samples, interleaved, top row first, with no alpha.
 *
 * @param channels 1, or 3 for red, green and blue; 4 only on the way to {@link #inksToRgb}
 * @param samples a whole wrapped array: of unsigned bytes, unsigned shorts or floats
 * @param white the value of full brightness, or 0 where the file does not say
 */
public record Pixels(int width, int height, int channels, Buffer samples, int white) {
  static Pixels of(Header size, int channels, byte[] samples) {
    return new Pixels(size.width(), size.height(), channels, ByteBuffer.wrap(samples), 255);
  }

  static Pixels of(Header size, int channels, short[] samples) {
    return new Pixels(size.width(), size.height(), channels, ShortBuffer.wrap(samples), 0);
  }

  static Pixels of(Header size, int channels, float[] samples) {
    return new Pixels(size.width(), size.height(), channels, FloatBuffer.wrap(samples), 0);
  }

  /** For signed and wide integers, which count as 16-bit data if they all fit. */
  static Pixels ofIntegers(Header size, int channels, float[] samples) {
    for (float sample : samples) {
      if (sample < 0 || sample > 0xffff) {
        return of(size, channels, samples);
      }
    }
    short[] narrow = new short[samples.length];
    for (int i = 0; i < narrow.length; i++) {
      narrow[i] = (short) (int) samples[i];
    }
    return of(size, channels, narrow);
  }

  Pixels withWhite(int value) {
    return new Pixels(width, height, channels, samples, value);
  }

  /** Converts cyan, magenta, yellow and black without a profile, which keeps their edges. */
  Pixels inksToRgb() {
    float full = white > 0 ? white : 0xffff;
    byte[] rgb = new byte[width * height * 3];
    for (int i = 0; i < rgb.length; i++) {
      int pixel = i / 3 * 4;
      rgb[i] =
          (byte) Math.round(255 * (1 - get(pixel + i % 3) / full) * (1 - get(pixel + 3) / full));
    }
    return new Pixels(width, height, 3, ByteBuffer.wrap(rgb), 255);
  }

  public int length() {
    return width * height * channels;
  }

  public float get(int index) {
    if (samples instanceof ByteBuffer bytes) {
      return Byte.toUnsignedInt(bytes.get(index));
    } else if (samples instanceof ShortBuffer shorts) {
      return Short.toUnsignedInt(shorts.get(index));
    }
    return ((FloatBuffer) samples).get(index);
  }

  /** True for one channel, and for three that are equal. */
  public boolean isGrey() {
    for (int i = 0; channels == 3 && i < length(); i += 3) {
      if (!same(get(i), get(i + 1)) || !same(get(i), get(i + 2))) {
        return false;
      }
    }
    return true;
  }

  private static boolean same(float a, float b) {
    return a == b || (Float.isNaN(a) && Float.isNaN(b));
  }
}
