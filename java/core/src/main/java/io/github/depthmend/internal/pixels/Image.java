package io.github.depthmend.internal.pixels;

import java.nio.Buffer;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.nio.IntBuffer;
import java.nio.ShortBuffer;

/**
 * Rows of pixels from the start of a buffer, whose type suits the format. Its position never moves.
 *
 * @param stride elements from row to row
 */
public record Image(int width, int height, Format format, Buffer buffer, int stride) {
  public static Image packed(int width, int height, Format format, Buffer buffer) {
    return new Image(width, height, format, buffer, width * format.elements);
  }

  public static Image ofFloats(int width, int height, float[] values) {
    return packed(width, height, Format.FLOAT, FloatBuffer.wrap(values));
  }

  /** A packed copy on the heap. */
  public Image copy() {
    int length = width * height * format.elements;
    Image copy =
        packed(
            width,
            height,
            format,
            switch (format) {
              case FLOAT -> FloatBuffer.allocate(length);
              case UINT16 -> ShortBuffer.allocate(length);
              case PACKED_RGB -> IntBuffer.allocate(length);
              case UINT8, RGB, BGR, RGBA, BGRA -> ByteBuffer.allocate(length);
            });
    copyTo(copy);
    return copy;
  }

  /** The target has this size and format. */
  public void copyTo(Image target) {
    int length = width * format.elements;
    if (stride == length && target.stride == length) {
      copyTo(target.buffer, 0, 0, length * height);
      return;
    }
    for (int y = 0; y < height; y++) {
      copyTo(target.buffer, y * target.stride, y * stride, length);
    }
  }

  private void copyTo(Buffer target, int to, int from, int length) {
    if (buffer instanceof FloatBuffer floats) {
      ((FloatBuffer) target).put(to, floats, from, length);
    } else if (buffer instanceof ShortBuffer shorts) {
      ((ShortBuffer) target).put(to, shorts, from, length);
    } else if (buffer instanceof IntBuffer ints) {
      ((IntBuffer) target).put(to, ints, from, length);
    } else {
      ((ByteBuffer) target).put(to, (ByteBuffer) buffer, from, length);
    }
  }

  /** Of an image of one channel. */
  public float sample(int x, int y) {
    int at = y * stride + x;
    if (buffer instanceof FloatBuffer floats) {
      return floats.get(at);
    }
    return buffer instanceof ShortBuffer shorts ? Short.toUnsignedInt(shorts.get(at)) : level(at);
  }

  /** Copies the samples in packed rows, from an index of the target on. */
  public void copySamplesTo(FloatBuffer target, int first) {
    for (int y = 0; y < height; y++) {
      if (format == Format.FLOAT) {
        copyTo(target, first + y * width, y * stride, width);
        continue;
      }
      for (int x = 0; x < width; x++) {
        target.put(first + y * width + x, sample(x, y));
      }
    }
  }

  public float[] toFloats() {
    FloatBuffer floats = FloatBuffer.allocate(width * height);
    copySamplesTo(floats, 0);
    return floats.array();
  }

  /** A 16-bit sample is rounded and held to 1 to 65535, and is 0 for NaN. */
  public void put(int x, int y, float value) {
    if (buffer instanceof ShortBuffer shorts) {
      int whole = Float.isNaN(value) ? 0 : Math.max(1, Math.min(65535, Math.round(value)));
      shorts.put(y * stride + x, (short) whole);
    } else {
      ((FloatBuffer) buffer).put(y * stride + x, value);
    }
  }

  /** Of a guide, as 0xRRGGBB. */
  public int rgb(int x, int y) {
    int at = y * stride + x * format.elements;
    return switch (format) {
      case UINT8 -> level(at) * 0x010101;
      case RGB, RGBA -> level(at) << 16 | level(at + 1) << 8 | level(at + 2);
      case BGR, BGRA -> level(at + 2) << 16 | level(at + 1) << 8 | level(at);
      case PACKED_RGB -> ((IntBuffer) buffer).get(at) & 0xffffff;
      case FLOAT, UINT16 -> throw new IllegalStateException(format + " is no guide's format.");
    };
  }

  private int level(int at) {
    return Byte.toUnsignedInt(((ByteBuffer) buffer).get(at));
  }
}
