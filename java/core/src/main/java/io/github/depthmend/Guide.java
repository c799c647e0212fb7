package io.github.depthmend;

import io.github.depthmend.FrameBuffers.Rows;
import java.awt.color.ColorSpace;
import java.awt.image.BufferedImage;
import java.awt.image.ColorModel;
import java.awt.image.DataBuffer;
import java.awt.image.IndexColorModel;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Objects;

/**
 * The immutable grey or colour image that shows the same view as a depth map, and sets the size of
 * the result. It is held at 8 bits a channel, which is finer than any colour weight can tell. The
 * factories copy their input.
 */
public final class Guide {
  private static final String NAME = "guide";
  private static final byte BLANK_LEVEL = (byte) 128;

  private final int width;
  private final int height;
  private final int channels;
  private final byte[] pixels;

  private Guide(int width, int height, int channels, byte[] pixels) {
    this.width = width;
    this.height = height;
    this.channels = channels;
    this.pixels = pixels;
  }

  /**
   * {@return an even grey, for a sensor without an image} It only sets the size of the result, as
   * for a scan or an enlargement.
   *
   * @param width pixels in a row
   * @param height number of rows
   */
  public static Guide blank(int width, int height) {
    FrameSizes.requireImage(NAME, width, height);
    byte[] pixels = new byte[width * height];
    Arrays.fill(pixels, BLANK_LEVEL);
    return new Guide(width, height, 1, pixels);
  }

  /**
   * {@return a guide from interleaved bytes}
   *
   * @param width pixels in a row
   * @param height number of rows
   * @param layout the bytes of one pixel
   * @param pixels packed rows, top first
   */
  public static Guide of(int width, int height, PixelLayout layout, byte[] pixels) {
    Checks.length(NAME, width, height, layout.bytes, pixels.length);
    return of(width, height, layout, ByteBuffer.wrap(pixels), width * layout.bytes);
  }

  /**
   * {@return a guide from interleaved bytes}
   *
   * @param width pixels in a row
   * @param height number of rows
   * @param layout the bytes of one pixel
   * @param pixels read from its position, which does not move
   * @param rowStride bytes from the start of one row to the next
   */
  public static Guide of(
      int width, int height, PixelLayout layout, ByteBuffer pixels, int rowStride) {
    Checks.rows(NAME, width, height, layout.bytes, rowStride, pixels.remaining());
    byte[] packed = new byte[width * height * layout.channels()];
    Rows<ByteBuffer> rows = new Rows<>(width, height, pixels.slice(), rowStride);
    return packed(rows, layout, new byte[width * layout.bytes], packed);
  }

  /** Copies checked rows into {@code packed}, which the guide takes over, through {@code row}. */
  static Guide packed(Rows<ByteBuffer> rows, PixelLayout layout, byte[] row, byte[] packed) {
    int width = rows.width();
    int height = rows.height();
    int channels = layout.channels();
    for (int y = 0; y < height; y++) {
      int to = y * width * channels;
      if (layout == PixelLayout.GREY || layout == PixelLayout.RGB) {
        rows.buffer().get(y * rows.stride(), packed, to, row.length);
        continue;
      }
      rows.buffer().get(y * rows.stride(), row);
      for (int from = 0; from < row.length; from += layout.bytes) {
        packed[to++] = row[from + layout.red];
        packed[to++] = row[from + 1];
        packed[to++] = row[from + layout.blue];
      }
    }
    return new Guide(width, height, channels, packed);
  }

  /**
   * Makes a guide from 16-bit samples. Cameras often store 10 or 12 bits in 16, so white is the top
   * of the fewest bits that hold the largest sample, a few hot pixels aside.
   *
   * @param width pixels in a row
   * @param height number of rows
   * @param layout the samples of one pixel
   * @param samples packed rows, top first, read as 0 to 65535
   * @return the guide
   */
  public static Guide ofUnsigned16(int width, int height, PixelLayout layout, short[] samples) {
    Checks.length(NAME, width, height, layout.bytes, samples.length);
    boolean alpha = layout.bytes == 4;
    int usedBits =
        0xff
            | (int)
                Peak.of(
                    samples.length, i -> alpha && i % 4 == 3 ? 0 : Short.toUnsignedInt(samples[i]));
    int white = 2 * Integer.highestOneBit(usedBits) - 1;
    byte[] pixels = new byte[samples.length];
    for (int i = 0; i < samples.length; i++) {
      pixels[i] =
          (byte) ((Math.min(white, Short.toUnsignedInt(samples[i])) * 255 + white / 2) / white);
    }
    return of(width, height, layout, pixels);
  }

  /**
   * Makes a guide from an image of any type. Grey and RGB samples are taken as stored, because
   * {@code getRGB} would apply a gamma curve to grey. Floats run from 0 to 1.
   *
   * @param image the picture; its alpha is ignored
   * @return the guide
   */
  public static Guide of(BufferedImage image) {
    int width = image.getWidth();
    int height = image.getHeight();
    FrameSizes.requireImage(NAME, width, height);
    ColorModel model = image.getColorModel();
    int space = model.getColorSpace().getType();
    if (model instanceof IndexColorModel
        || (space != ColorSpace.TYPE_GRAY && space != ColorSpace.TYPE_RGB)) {
      return ofConverted(image);
    }
    PixelLayout layout = space == ColorSpace.TYPE_GRAY ? PixelLayout.GREY : PixelLayout.RGB;
    boolean sixteenBit =
        model.getTransferType() == DataBuffer.TYPE_SHORT
            || (model.getTransferType() == DataBuffer.TYPE_USHORT
                && model.getComponentSize(0) == 16);
    return sixteenBit ? ofSixteenBit(image, layout) : ofStored(image, layout);
  }

  private static Guide ofConverted(BufferedImage image) {
    int width = image.getWidth();
    byte[] pixels = new byte[width * image.getHeight() * 3];
    int[] row = new int[width];
    int to = 0;
    for (int y = 0; y < image.getHeight(); y++) {
      for (int rgb : image.getRGB(0, y, width, 1, row, 0, width)) {
        pixels[to++] = (byte) (rgb >> 16);
        pixels[to++] = (byte) (rgb >> 8);
        pixels[to++] = (byte) rgb;
      }
    }
    return new Guide(width, image.getHeight(), 3, pixels);
  }

  private static Guide ofSixteenBit(BufferedImage image, PixelLayout layout) {
    int width = image.getWidth();
    short[] samples = new short[width * image.getHeight() * layout.bytes];
    int[] row = new int[width];
    for (int y = 0; y < image.getHeight(); y++) {
      for (int channel = 0; channel < layout.bytes; channel++) {
        image.getRaster().getSamples(0, y, width, 1, channel, row);
        for (int x = 0; x < width; x++) {
          samples[(y * width + x) * layout.bytes + channel] = (short) Math.max(0, row[x]);
        }
      }
    }
    return ofUnsigned16(width, image.getHeight(), layout, samples);
  }

  private static Guide ofStored(BufferedImage image, PixelLayout layout) {
    int width = image.getWidth();
    int storage = image.getSampleModel().getDataType();
    boolean floats = storage == DataBuffer.TYPE_FLOAT || storage == DataBuffer.TYPE_DOUBLE;
    byte[] pixels = new byte[width * image.getHeight() * layout.bytes];
    float[] row = new float[width];
    for (int y = 0; y < image.getHeight(); y++) {
      for (int channel = 0; channel < layout.bytes; channel++) {
        float white = floats ? 1 : (1L << image.getColorModel().getComponentSize(channel)) - 1;
        float scale = 255 / white;
        image.getRaster().getSamples(0, y, width, 1, channel, row);
        for (int x = 0; x < width; x++) {
          int level = Math.max(0, Math.min(255, (int) (row[x] * scale + 0.5f)));
          pixels[(y * width + x) * layout.bytes + channel] = (byte) level;
        }
      }
    }
    return new Guide(width, image.getHeight(), layout.bytes, pixels);
  }

  /** {@return the number of pixels in a row} */
  public int width() {
    return width;
  }

  /** {@return the number of rows} */
  public int height() {
    return height;
  }

  /**
   * {@return one pixel as {@code 0xRRGGBB}}
   *
   * @param x its column
   * @param y its row
   */
  public int rgb(int x, int y) {
    int at = (Objects.checkIndex(y, height) * width + Objects.checkIndex(x, width)) * channels;
    int first = Byte.toUnsignedInt(pixels[at]);
    return channels == 1
        ? first * 0x010101
        : first << 16
            | Byte.toUnsignedInt(pixels[at + 1]) << 8
            | Byte.toUnsignedInt(pixels[at + 2]);
  }

  /** {@return whether all its pixels have one colour, so that it shows nothing} */
  public boolean isBlank() {
    return Arrays.equals(pixels, channels, pixels.length, pixels, 0, pixels.length - channels);
  }

  int channels() {
    return channels;
  }

  byte[] pixels() {
    return pixels;
  }

  @Override
  public String toString() {
    return "Guide[" + width + " x " + height + (channels == 1 ? ", grey]" : ", colour]");
  }
}
