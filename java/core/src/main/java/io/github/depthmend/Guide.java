package io.github.depthmend;

import io.github.depthmend.internal.pixels.Format;
import io.github.depthmend.internal.pixels.Image;
import io.github.depthmend.internal.pixels.Rasters;
import io.github.depthmend.internal.validation.Checks;
import io.github.depthmend.internal.validation.FrameSizes;
import java.awt.image.BufferedImage;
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

  private final Image pixels;

  private Guide(Image pixels) {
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
    return new Guide(Image.packed(width, height, Format.UINT8, ByteBuffer.wrap(pixels)));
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
    return new Guide(Checks.image(NAME, width, height, layout.format, pixels, rowStride).copy());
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
    return new Guide(Rasters.ofUnsigned16(width, height, layout.format, samples));
  }

  /**
   * Makes a guide from an image of any type. Grey and RGB samples are taken as stored, because
   * {@code getRGB} would apply a gamma curve to grey. Floats run from 0 to 1.
   *
   * @param image the picture; its alpha is ignored
   * @return the guide
   */
  public static Guide of(BufferedImage image) {
    FrameSizes.requireImage(NAME, image.getWidth(), image.getHeight());
    return new Guide(Rasters.coloursOf(image));
  }

  /** {@return the number of pixels in a row} */
  public int width() {
    return pixels.width();
  }

  /** {@return the number of rows} */
  public int height() {
    return pixels.height();
  }

  /**
   * {@return one pixel as {@code 0xRRGGBB}}
   *
   * @param x its column
   * @param y its row
   */
  public int rgb(int x, int y) {
    return pixels.rgb(Objects.checkIndex(x, width()), Objects.checkIndex(y, height()));
  }

  /** {@return whether all its pixels have one colour, so that it shows nothing} */
  public boolean isBlank() {
    int first = pixels.rgb(0, 0);
    for (int y = 0; y < height(); y++) {
      for (int x = 0; x < width(); x++) {
        if (pixels.rgb(x, y) != first) {
          return false;
        }
      }
    }
    return true;
  }

  Image pixels() {
    return pixels;
  }

  @Override
  public String toString() {
    boolean grey = pixels.format() == Format.UINT8;
    return "Guide[" + width() + " x " + height() + (grey ? ", grey]" : ", colour]");
  }
}
