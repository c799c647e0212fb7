package io.github.depthmend.recordings.internal.messages;

import io.github.depthmend.recordings.internal.bytes.Cursor;
import io.github.depthmend.recordings.internal.bytes.Malformed;
import io.github.depthmend.recordings.internal.bytes.Zstd;
import io.github.depthmend.recordings.internal.pictures.BayerPicture;
import io.github.depthmend.recordings.internal.pictures.Picture;
import io.github.depthmend.recordings.internal.pictures.RawPicture;
import io.github.depthmend.recordings.internal.pictures.RawPicture.Layout;
import io.github.depthmend.recordings.internal.pictures.StoredPicture;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads ROS's messages, as ROS 1 serialises them or in the CDR of ROS 2. */
public final class RosMessages {
  /** By ROS's names and librealsense's, in lower case. */
  private static final Map<String, Layout> LAYOUTS =
      Map.ofEntries(
          Map.entry("mono8", Layout.GREY),
          Map.entry("8uc1", Layout.GREY),
          Map.entry("y8", Layout.GREY),
          Map.entry("mono16", Layout.GREY16),
          Map.entry("16uc1", Layout.GREY16),
          Map.entry("y16", Layout.GREY16),
          Map.entry("z16", Layout.GREY16),
          Map.entry("32fc1", Layout.FLOAT),
          Map.entry("64fc1", Layout.DOUBLE),
          Map.entry("rgb16", Layout.RGB16),
          Map.entry("bgr16", Layout.BGR16),
          Map.entry("nv21", Layout.NV21),
          Map.entry("rgb8", Layout.RGB),
          Map.entry("bgr8", Layout.BGR),
          Map.entry("8uc3", Layout.BGR),
          Map.entry("rgba8", Layout.RGBA),
          Map.entry("bgra8", Layout.BGRA),
          Map.entry("8uc4", Layout.BGRA),
          Map.entry("yuyv", Layout.YUY2),
          Map.entry("yuv422_yuy2", Layout.YUY2),
          Map.entry("uyvy", Layout.UYVY),
          Map.entry("yuv422", Layout.UYVY),
          Map.entry("nv12", Layout.NV12));

  private static final Pattern BAYER =
      Pattern.compile("(?is)bayer_(rggb|bggr|gbrg|grbg)(8|16)(?!.* (bgr|rgb)(8|16)$).*");

  /** How librealsense names an image that PNG cannot hold, whose rows it puts through Zstandard. */
  private static final Pattern PACKED_ROWS =
      Pattern.compile("(\\w+); zstd; (\\d{1,9})x(\\d{1,9}) step=(\\d{1,9})");

  /** {@code frame} names the axes that it is in. */
  public record Header(long time, String frame) {}

  /** An Image or a CompressedImage, up to its pixels. The second has no size. */
  public record ImageStart(
      Header header, String format, long width, long height, boolean bigEndian, long stride) {
    public @Nullable Layout layout() {
      Matcher bayer = BAYER.matcher(format);
      return LAYOUTS.get(
          bayer.matches() ? "mono" + bayer.group(2) : format.toLowerCase(Locale.ROOT));
    }

    /** The colours of its first 2 × 2 pixels, if it is a mosaic. */
    public Optional<String> bayerPattern() {
      return Optional.of(BAYER.matcher(format))
          .filter(Matcher::matches)
          .map(bayer -> bayer.group(1).toLowerCase(Locale.ROOT));
    }

    /** Its width and height, or zeros if these first bytes of its data do not tell. */
    public int[] size(ByteBuffer data) {
      if (!isStored()) {
        return new int[] {(int) width, (int) height};
      }
      int start =
          Math.min(data.limit(), format.contains("compressedDepth") ? CompressedDepth.HEADER : 0);
      ByteBuffer file = data.slice(start, data.limit() - start).order(ByteOrder.LITTLE_ENDIAN);
      return format.endsWith("rvl") && file.limit() >= 8
          ? new int[] {file.getInt(0), file.getInt(4)}
          : StoredPicture.sizeFrom(file);
    }

    public boolean isStored() {
      return width < 0 || format.equalsIgnoreCase("mjpeg");
    }
  }

  private final Cursor in;
  private final boolean cdr;

  public RosMessages(ByteBuffer message, boolean cdr) throws Malformed {
    this.cdr = cdr;
    Cursor whole = new Cursor(message.order(ByteOrder.LITTLE_ENDIAN));
    if (cdr) {
      int representation = whole.take(4).get(1);
      if (representation != 0 && representation != 1) {
        throw new Malformed("a message is not in plain CDR");
      }
      in =
          Cursor.aligned(
              whole
                  .take(whole.remaining())
                  .order(representation == 0 ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN));
    } else {
      in = whole;
    }
  }

  private static long time(Cursor in) throws Malformed {
    return in.unsigned32() * 1_000_000_000L + in.unsigned32();
  }

  public Cursor rest() {
    return in;
  }

  public Header header() throws Malformed {
    in.skip(cdr ? 0 : 4);
    return new Header(time(in), frame());
  }

  /** Foxglove's messages start with these two, in place of a header. */
  Header timeAndFrame() throws Malformed {
    return new Header(time(in), frame());
  }

  /** ROS 1 allowed a slash in front, which means nothing. */
  public String frame() throws Malformed {
    return in.text().replaceFirst("^/", "");
  }

  public ImageStart imageStart(boolean compressed) throws Malformed {
    Header header = header();
    if (compressed) {
      String format = in.text().strip();
      Matcher rows = PACKED_ROWS.matcher(format);
      return rows.matches()
          ? new ImageStart(
              header,
              rows.group(1),
              Long.parseLong(rows.group(2)),
              Long.parseLong(rows.group(3)),
              false,
              Long.parseLong(rows.group(4)))
          : new ImageStart(header, format, -1, -1, false, 0);
    }
    long height = in.unsigned32();
    long width = in.unsigned32();
    return new ImageStart(header, in.text(), width, height, in.byte8() != 0, in.unsigned32());
  }

  public Picture picture(String name, boolean compressed) throws IOException {
    ImageStart image = imageStart(compressed);
    ByteBuffer data = in.take(in.unsigned32());
    Picture stored = pixels(name, image, compressed && image.width >= 0 ? Zstd.expand(data) : data);
    return image
        .bayerPattern()
        .<Picture>map(pattern -> new BayerPicture(stored, pattern))
        .orElse(stored);
  }

  private static Picture pixels(String name, ImageStart image, ByteBuffer data) throws IOException {
    Layout layout = image.layout();
    if (image.isStored()) {
      return image.format.contains("compressedDepth")
          ? CompressedDepth.open(name, image.format, data)
          : new StoredPicture(name, data);
    } else if (layout == null) {
      throw new Malformed("it has the unknown encoding \"%.20s\"".formatted(image.format));
    }
    return RawPicture.of(
        layout,
        image.width,
        image.height,
        image.stride,
        data.order(image.bigEndian ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN));
  }

  /** A translation, and a quaternion x, y, z, w. */
  public double[] transform() throws Malformed {
    return in.doubles(7);
  }
}
