package io.github.depthmend.io.internal;

import io.github.depthmend.Confidence;
import io.github.depthmend.DepthMap;
import io.github.depthmend.Guide;
import io.github.depthmend.PixelLayout;
import io.github.depthmend.SampleType;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.nio.ShortBuffer;
import java.util.Arrays;
import java.util.OptionalInt;

/** Turns decoded samples into the library's inputs. */
public final class Conversions {
  private static final int RANGE_SAMPLES = 50_000;

  private Conversions() {}

  /** Returns the channel that holds the data, or nothing for a colour picture. */
  public static OptionalInt dataChannel(Pixels pixels) {
    if (pixels.isGrey()) {
      return OptionalInt.of(0);
    }
    if (!(pixels.samples() instanceof FloatBuffer)) {
      return OptionalInt.empty();
    }
    // Renderers write float depth to one colour channel, and leave the others at zero.
    int used = 0;
    for (int i = 0; i < pixels.length(); i++) {
      used |= pixels.get(i) == 0 ? 0 : 1 << (i % 3);
    }
    return Integer.bitCount(used) == 1
        ? OptionalInt.of(Integer.numberOfTrailingZeros(used))
        : OptionalInt.empty();
  }

  public static DepthMap toDepth(Pixels pixels, int channel) {
    int width = pixels.width();
    int height = pixels.height();
    Pixels plane = pixels.channels() == 1 ? pixels : plane(pixels, channel);
    if (plane.samples().array() instanceof byte[] bytes) {
      return DepthMap.ofUnsigned8(width, height, bytes);
    } else if (plane.samples().array() instanceof short[] shorts) {
      return DepthMap.ofUnsigned16(width, height, shorts);
    }
    return DepthMap.ofFloat(width, height, (float[]) plane.samples().array());
  }

  /** Integers have no NaN, so there the value becomes 0, with no confidence. */
  public static DepthMap withoutValue(DepthMap map, double noData) {
    if (Double.isNaN(noData)) {
      return map;
    }
    float[] values = map.toFloatArray();
    byte[] valid = new byte[values.length];
    for (int i = 0; i < values.length; i++) {
      valid[i] = (byte) (values[i] == (float) noData ? 0 : 1);
      values[i] = valid[i] == 0 ? Float.NaN : values[i];
    }
    if (map.sampleType() == SampleType.FLOAT) {
      return DepthMap.ofFloat(map.width(), map.height(), values);
    }
    boolean bytes = map.sampleType() == SampleType.UNSIGNED_8;
    SampleSink sink =
        new SampleSink(
            new Header(map.width(), map.height(), 0, 1),
            1,
            bytes ? NumberType.UINT8 : NumberType.UINT16);
    for (int i = 0; i < values.length; i++) {
      sink.put(i, valid[i] == 0 ? 0 : values[i]);
    }
    return toDepth(sink.pixels(), 0)
        .withConfidence(Confidence.ofUnsigned8(map.width(), map.height(), valid));
  }

  private static Pixels plane(Pixels colour, int channel) {
    Header size = new Header(colour.width(), colour.height(), 0, 1);
    if (colour.samples() instanceof ByteBuffer bytes) {
      byte[] plane = new byte[size.pixels()];
      for (int i = 0; i < plane.length; i++) {
        plane[i] = bytes.get(3 * i + channel);
      }
      return Pixels.of(size, 1, plane);
    }
    float[] plane = new float[size.pixels()];
    for (int i = 0; i < plane.length; i++) {
      plane[i] = colour.get(3 * i + channel);
    }
    return colour.samples() instanceof ShortBuffer
        ? Pixels.ofIntegers(size, 1, plane)
        : Pixels.of(size, 1, plane);
  }

  public static Guide toGuide(Pixels pixels) {
    PixelLayout layout = pixels.channels() == 1 ? PixelLayout.GREY : PixelLayout.RGB;
    if (pixels.samples().array() instanceof byte[] bytes && pixels.white() == 255) {
      return Guide.of(pixels.width(), pixels.height(), layout, bytes);
    } else if (pixels.samples().array() instanceof short[] shorts && pixels.white() == 0) {
      return Guide.ofUnsigned16(pixels.width(), pixels.height(), layout, shorts);
    }
    Range range = pixels.white() > 0 ? new Range(0, pixels.white()) : rangeOf(pixels);
    double gain = 255 / (range.white - range.black);
    byte[] levels = new byte[pixels.length()];
    for (int i = 0; i < levels.length; i++) {
      long level = Math.round((pixels.get(i) - range.black) * gain);
      levels[i] = (byte) Math.max(0, Math.min(255, level));
    }
    return Guide.of(pixels.width(), pixels.height(), layout, levels);
  }

  private record Range(double black, double white) {}

  /** Floats run to 1 or to 255 by custom. Any other range is stretched, bar its extremes. */
  private static Range rangeOf(Pixels pixels) {
    // A step that is no multiple of three visits every channel.
    int step = pixels.length() / RANGE_SAMPLES / 3 * 3 + 1;
    float[] sorted = new float[pixels.length() / step + 1];
    int count = 0;
    for (int i = 0; i < pixels.length(); i += step) {
      if (Float.isFinite(pixels.get(i))) {
        sorted[count++] = pixels.get(i);
      }
    }
    if (count == 0) {
      return new Range(0, 1);
    }
    Arrays.sort(sorted, 0, count);
    float low = sorted[count / 200];
    float high = sorted[count - 1 - count / 200];
    double white = high <= 1 ? 1 : high > 32 && high <= 255 ? 255 : high;
    return new Range(Math.min(low, 0), white);
  }
}
