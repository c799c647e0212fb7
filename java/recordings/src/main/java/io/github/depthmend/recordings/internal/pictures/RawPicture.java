package io.github.depthmend.recordings.internal.pictures;

import io.github.depthmend.DepthMap;
import io.github.depthmend.Guide;
import io.github.depthmend.Limits;
import io.github.depthmend.PixelLayout;
import io.github.depthmend.recordings.internal.bytes.Malformed;
import java.nio.ByteBuffer;
import java.util.stream.IntStream;

/** Uncompressed rows, top first, in their buffer's byte order. {@code stride} is in bytes. */
public record RawPicture(Layout layout, int width, int height, int stride, ByteBuffer rows)
    implements Picture {
  public enum Layout {
    GREY(1),
    GREY16(2),
    FLOAT(4),
    DOUBLE(8),
    RGB16(6),
    BGR16(6),
    RGB(3),
    BGR(3),
    RGBA(4),
    BGRA(4),
    YUY2(2),
    UYVY(2),
    /** Rows of luma, and then half as many of U and V in turn. */
    NV12(1),
    /** The same with V first. */
    NV21(1);

    public final int bytes;

    Layout(int bytes) {
      this.bytes = bytes;
    }

    public boolean isColor() {
      return this != GREY && !isDeep();
    }

    /** Whether it is one channel that is fine enough for depth. */
    public boolean isDeep() {
      return this == GREY16 || this == FLOAT || this == DOUBLE;
    }

    private boolean isPlanar() {
      return this == NV12 || this == NV21;
    }
  }

  public static RawPicture of(Layout layout, long width, long height, long stride, ByteBuffer rows)
      throws Malformed {
    boolean paired = layout == Layout.YUY2 || layout == Layout.UYVY || layout.isPlanar();
    if (Math.min(width, height) < 1
        || Math.max(width, height) > Limits.maxSide()
        || width * height > Limits.maxPixels()
        || (paired && width % 2 != 0)) {
      throw new Malformed("it claims a size of " + width + " x " + height);
    }
    long count = layout.isPlanar() ? height + (height + 1) / 2 : height;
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
      case FLOAT, DOUBLE -> DepthMap.ofFloat(width, height, floats());
      default -> throw new Malformed("it is in colour, and no depth map");
    };
  }

  @Override
  public Guide guide() throws Malformed {
    return switch (layout) {
      case GREY, RGB, BGR, RGBA, BGRA ->
          Guide.of(width, height, PixelLayout.valueOf(layout.name()), rows, stride);
      case GREY16 -> Guide.ofUnsigned16(width, height, PixelLayout.GREY, shorts());
      case RGB16 -> Guide.ofUnsigned16(width, height, PixelLayout.RGB, shorts());
      case BGR16 -> Guide.ofUnsigned16(width, height, PixelLayout.BGR, shorts());
      case YUY2, UYVY, NV12, NV21 -> Guide.of(width, height, PixelLayout.RGB, fromYuv());
      case FLOAT, DOUBLE -> Guide.ofUnsigned16(width, height, PixelLayout.GREY, amplitudes());
    };
  }

  private ByteBuffer row(int y) {
    return rows.slice(y * stride, width * layout.bytes).order(rows.order());
  }

  private short[] shorts() {
    int count = width * layout.bytes / 2;
    short[] samples = new short[count * height];
    for (int y = 0; y < height; y++) {
      row(y).asShortBuffer().get(samples, y * count, count);
    }
    return samples;
  }

  /** A ToF camera's floats have no white, so the largest becomes that. */
  private short[] amplitudes() {
    float[] values = floats();
    double largest =
        IntStream.range(0, values.length)
            .mapToDouble(i -> values[i])
            .filter(Double::isFinite)
            .max()
            .orElse(1);
    short[] samples = new short[values.length];
    for (int i = 0; i < values.length; i++) {
      samples[i] = (short) (int) (0xffff * Math.max(0, Math.min(1, values[i] / largest)));
    }
    return samples;
  }

  private float[] floats() {
    float[] samples = new float[width * height];
    for (int y = 0; y < height; y++) {
      ByteBuffer row = row(y);
      for (int x = 0; x < width; x++) {
        samples[y * width + x] = layout == Layout.FLOAT ? row.getFloat() : (float) row.getDouble();
      }
    }
    return samples;
  }

  /** By BT.601 with its limited range, as the cameras' own libraries convert. */
  private byte[] fromYuv() {
    byte[] rgb = new byte[3 * width * height];
    boolean planar = layout.isPlanar();
    int swap = layout == Layout.NV21 ? 1 : 0;
    int lumaFirst = layout == Layout.UYVY ? 1 : 0;
    int to = 0;
    for (int y = 0; y < height; y++) {
      int chromaRow = planar ? (height + y / 2) * stride : y * stride + 1 - lumaFirst;
      for (int x = 0; x < width; x++) {
        int luma = 298 * (at(y * stride + x * layout.bytes + lumaFirst) - 16) + 128;
        int u = at(chromaRow + ((x & ~1) + swap) * layout.bytes) - 128;
        int v = at(chromaRow + ((x | 1) - swap) * layout.bytes) - 128;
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
