package io.github.depthmend.recordings.internal.pictures;

import io.github.depthmend.DepthMap;
import io.github.depthmend.Guide;
import io.github.depthmend.Limits;
import io.github.depthmend.PixelLayout;
import io.github.depthmend.recordings.internal.bytes.Malformed;
import java.nio.ByteBuffer;

/** Uncompressed rows, top first, in their buffer's byte order. {@code stride} is in bytes. */
public record RawPicture(Layout layout, int width, int height, int stride, ByteBuffer rows)
    implements Picture {
  public enum Layout {
    GREY(1),
    GREY16(2),
    FLOAT(4),
    RGB(3),
    BGR(3),
    RGBA(4),
    BGRA(4),
    YUY2(2),
    UYVY(2),
    /** Rows of luma, and then half as many of U and V in turn. */
    NV12(1);

    public final int bytes;

    Layout(int bytes) {
      this.bytes = bytes;
    }

    public boolean isColor() {
      return this != GREY && this != GREY16 && this != FLOAT;
    }
  }

  public static RawPicture of(Layout layout, long width, long height, long stride, ByteBuffer rows)
      throws Malformed {
    boolean paired = layout == Layout.YUY2 || layout == Layout.UYVY || layout == Layout.NV12;
    if (Math.min(width, height) < 1
        || Math.max(width, height) > Limits.maxSide()
        || width * height > Limits.maxPixels()
        || (paired && width % 2 != 0)) {
      throw new Malformed("it claims a size of " + width + " x " + height);
    }
    long count = layout == Layout.NV12 ? height + (height + 1) / 2 : height;
    if (stride < width * layout.bytes
        || stride > rows.remaining()
        || (count - 1) * stride + width * layout.bytes > rows.remaining()) {
      throw new Malformed("it has too few bytes for " + width + " x " + height);
    }
    return new RawPicture(layout, (int) width, (int) height, (int) stride, rows);
  }

  @Override
  public DepthMap depth() throws Malformed {
    return switch (layout) {
      case GREY -> DepthMap.ofUnsigned8(width, height, rows, stride);
      case GREY16 -> DepthMap.ofUnsigned16(width, height, shorts());
      case FLOAT -> DepthMap.ofFloat(width, height, floats());
      default -> throw new Malformed("it is in colour, and no depth map");
    };
  }

  @Override
  public Guide guide() throws Malformed {
    return switch (layout) {
      case GREY, RGB, BGR, RGBA, BGRA ->
          Guide.of(width, height, PixelLayout.valueOf(layout.name()), rows, stride);
      case GREY16 -> Guide.ofUnsigned16(width, height, PixelLayout.GREY, shorts());
      case YUY2, UYVY, NV12 -> Guide.of(width, height, PixelLayout.RGB, fromYuv());
      case FLOAT -> throw new Malformed("it holds floats, and no picture");
    };
  }

  private ByteBuffer row(int y) {
    return rows.slice(y * stride, width * layout.bytes).order(rows.order());
  }

  private short[] shorts() {
    short[] samples = new short[width * height];
    for (int y = 0; y < height; y++) {
      row(y).asShortBuffer().get(samples, y * width, width);
    }
    return samples;
  }

  private float[] floats() {
    float[] samples = new float[width * height];
    for (int y = 0; y < height; y++) {
      row(y).asFloatBuffer().get(samples, y * width, width);
    }
    return samples;
  }

  /** By BT.601 with its limited range, as the cameras' own libraries convert. */
  private byte[] fromYuv() {
    byte[] rgb = new byte[3 * width * height];
    boolean planar = layout == Layout.NV12;
    int lumaFirst = layout == Layout.UYVY ? 1 : 0;
    int to = 0;
    for (int y = 0; y < height; y++) {
      int chromaRow = planar ? (height + y / 2) * stride : y * stride + 1 - lumaFirst;
      for (int x = 0; x < width; x++) {
        int luma = 298 * (at(y * stride + x * layout.bytes + lumaFirst) - 16) + 128;
        int u = at(chromaRow + (x & ~1) * layout.bytes) - 128;
        int v = at(chromaRow + (x | 1) * layout.bytes) - 128;
        rgb[to++] = level(luma + 409 * v);
        rgb[to++] = level(luma - 100 * u - 208 * v);
        rgb[to++] = level(luma + 516 * u);
      }
    }
    return rgb;
  }

  private int at(int index) {
    return Byte.toUnsignedInt(rows.get(index));
  }

  private static byte level(int scaled) {
    return (byte) Math.max(0, Math.min(255, scaled >> 8));
  }
}
