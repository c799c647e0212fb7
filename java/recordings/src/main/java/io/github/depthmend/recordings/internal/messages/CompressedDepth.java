package io.github.depthmend.recordings.internal.messages;

import io.github.depthmend.DepthMap;
import io.github.depthmend.Guide;
import io.github.depthmend.Limits;
import io.github.depthmend.recordings.internal.bytes.Bytes;
import io.github.depthmend.recordings.internal.bytes.Cursor;
import io.github.depthmend.recordings.internal.bytes.Malformed;
import io.github.depthmend.recordings.internal.pictures.Picture;
import io.github.depthmend.recordings.internal.pictures.RawPicture;
import io.github.depthmend.recordings.internal.pictures.StoredPicture;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * ROS's compressedDepth: 16-bit samples as PNG or RVL. For floats they hold {@code a / depth + b}.
 */
record CompressedDepth(Picture stored, float a, float b) implements Picture {
  /** A number for its kind, a and b. */
  static final int HEADER = 12;

  /** Room for a VGA frame of nothing but holes, which takes a few bytes. */
  private static final int MOST_RVL_PIXELS = Math.min(1 << 24, Bytes.MOST_AT_ONCE / 8);

  static Picture open(String name, String format, ByteBuffer data) throws IOException {
    Cursor in = new Cursor(data.order(ByteOrder.LITTLE_ENDIAN));
    in.skip(4);
    float a = in.float32();
    float b = in.float32();
    Picture stored =
        format.endsWith("rvl") ? expandRvl(in) : new StoredPicture(name, in.take(in.remaining()));
    return format.startsWith("32F") ? new CompressedDepth(stored, a, b) : stored;
  }

  /** Wilson's coding: in turn a count of holes, a count of samples, and their differences. */
  private static Picture expandRvl(Cursor in) throws Malformed {
    long width = in.unsigned32();
    long height = in.unsigned32();
    if (Math.max(width, height) > Limits.maxSide() || width * height > MOST_RVL_PIXELS) {
      throw new Malformed("it claims a size of " + width + " x " + height);
    }
    ByteBuffer rows = ByteBuffer.allocate((int) (2 * width * height));
    Nibbles code = new Nibbles(in);
    int sample = 0;
    while (rows.hasRemaining()) {
      long holes = code.number();
      long samples = code.number();
      if (2 * (holes + samples) > rows.remaining()) {
        throw new Malformed("it has more samples than its size");
      }
      rows.position(rows.position() + 2 * (int) holes);
      for (; samples > 0; samples--) {
        int zigzag = code.number();
        sample += (zigzag >>> 1) ^ -(zigzag & 1);
        rows.putShort((short) sample);
      }
    }
    return RawPicture.of(RawPicture.Layout.GREY16, width, height, 2 * width, rows.flip());
  }

  /** Each has three bits of a number, the lowest first, and one that tells whether more follow. */
  private static final class Nibbles {
    private final Cursor in;
    private long word;
    private int left;

    Nibbles(Cursor in) {
      this.in = in;
    }

    int number() throws Malformed {
      int value = 0;
      for (int shift = 0; shift < 30; shift += 3) {
        word = left == 0 ? in.unsigned32() : word;
        left = (left + 7) % 8;
        int nibble = (int) (word >> (4 * left));
        value |= (nibble & 7) << shift;
        if ((nibble & 8) == 0) {
          return value;
        }
      }
      throw new Malformed("a number in it does not end");
    }
  }

  @Override
  public int width() {
    return stored.width();
  }

  @Override
  public int height() {
    return stored.height();
  }

  @Override
  public DepthMap depth() throws IOException {
    float[] values = stored.depth().toFloatArray();
    for (int i = 0; i < values.length; i++) {
      values[i] = values[i] == 0 ? Float.NaN : a / (values[i] - b);
    }
    return DepthMap.ofFloat(width(), height(), values);
  }

  @Override
  public Guide guide() throws Malformed {
    throw new Malformed("it holds depth, and no picture");
  }
}
