package io.github.depthmend.io;

import io.github.depthmend.Limits;
import io.github.depthmend.io.internal.Decoder;
import io.github.depthmend.io.internal.FormatException;
import io.github.depthmend.io.internal.RawDecoder;
import java.nio.ByteBuffer;

/** The size and type of a depth file that has no header: packed rows, top first. Immutable. */
public final class RawFormat {
  private final int width;
  private final int height;
  private final String type;

  private RawFormat(int width, int height, String type) {
    this.width = width;
    this.height = height;
    this.type = type;
  }

  /**
   * {@return a format}
   *
   * @param width samples in a row
   * @param height number of rows
   * @param type {@code uint}, {@code int} or {@code float} and the bits, as in {@code uint16}; with
   *     {@code be} at the end if it is big-endian
   * @throws IllegalArgumentException if the size or the type is not possible
   */
  public static RawFormat of(int width, int height, String type) {
    if (Math.min(width, height) < 1 || Math.max(width, height) > Limits.maxSide()) {
      throw new IllegalArgumentException(
          "The size is %s x %s, but each side must be from 1 to %s."
              .formatted(width, height, Limits.maxSide()));
    }
    if (!RawDecoder.knows(type)) {
      throw new IllegalArgumentException(
          "The type is " + type + ", but must be one such as uint16, int32, float32 or uint16be.");
    }
    return new RawFormat(width, height, type);
  }

  Decoder open(ByteBuffer content) throws FormatException {
    return new RawDecoder(content, width, height, type);
  }

  @Override
  public String toString() {
    return width + "x" + height + ":" + type;
  }
}
