package io.github.depthmend.internal.validation;

import io.github.depthmend.internal.pixels.Format;
import io.github.depthmend.internal.pixels.Image;
import java.math.BigDecimal;
import java.nio.Buffer;
import java.util.Arrays;

/** Argument checks whose messages name the field, its value and the rule. */
public final class Checks {
  private Checks() {}

  public static double within(String field, double value, double low, double high) {
    if (!(value >= low && value <= high)) {
      throw new IllegalArgumentException(
          "%s is %s, but must be from %s to %s."
              .formatted(field, text(value), text(low), text(high)));
    }
    return value;
  }

  public static int within(String field, int value, int low, int high) {
    return (int) within(field, (double) value, low, high);
  }

  /** Returns a copy, in which zeros have no sign. */
  public static double[] finite(String field, double[] values, int length) {
    double[] copy = Arrays.stream(values).map(value -> value + 0.0).toArray();
    if (copy.length != length || !Arrays.stream(copy).allMatch(Double::isFinite)) {
      throw new IllegalArgumentException(
          "The %s must be %s finite numbers, but is %s."
              .formatted(field, length, copy.length > 16 ? copy.length : Arrays.toString(copy)));
    }
    return copy;
  }

  /** Checks that an array holds exactly one image. */
  public static void length(String what, int width, int height, int perPixel, int length) {
    FrameSizes.requireImage(what, width, height);
    long expected = (long) width * height * perPixel;
    if (length != expected) {
      throw new IllegalArgumentException(
          "A %s of %s x %s needs %s values, but the array has %s."
              .formatted(what, width, height, expected, length));
    }
  }

  /** Checks that a buffer holds all rows of an image. */
  public static void rows(
      String what, int width, int height, int perPixel, int stride, int remaining) {
    FrameSizes.requireImage(what, width, height);
    within("rowStride", stride, width * perPixel, Integer.MAX_VALUE);
    long needed = (height - 1L) * stride + (long) width * perPixel;
    if (remaining < needed) {
      throw new IllegalArgumentException(
          "A %s of %s x %s with a row stride of %s needs %s values, but the buffer has %s left."
              .formatted(what, width, height, stride, needed, remaining));
    }
  }

  /** Returns the image in a buffer from its position on, if that holds all its rows. */
  public static Image image(
      String what, int width, int height, Format format, Buffer buffer, int stride) {
    rows(what, width, height, format.elements, stride, buffer.remaining());
    return new Image(width, height, format, buffer.slice(), stride);
  }

  public static String text(double value) {
    double size = Math.abs(value);
    boolean plain = size == 0 || (size >= 1e-4 && size < 1e10);
    return plain
        ? BigDecimal.valueOf(value).stripTrailingZeros().toPlainString()
        : Double.toString(value);
  }
}
