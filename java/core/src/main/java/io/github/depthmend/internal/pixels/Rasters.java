package io.github.depthmend.internal.pixels;

import java.awt.color.ColorSpace;
import java.awt.image.BufferedImage;
import java.awt.image.ColorModel;
import java.awt.image.DataBuffer;
import java.awt.image.IndexColorModel;
import java.awt.image.Raster;
import java.nio.ByteBuffer;
import java.nio.IntBuffer;
import java.nio.ShortBuffer;

/** Copies a {@link BufferedImage}'s stored values, without gamma or colour conversion. */
public final class Rasters {
  private Rasters() {}

  /** Throws {@link IllegalArgumentException} if the image is in colour. */
  public static Image samplesOf(BufferedImage image) {
    return switch (image.getType()) {
      case BufferedImage.TYPE_BYTE_GRAY -> asStored(image, Format.UINT8);
      case BufferedImage.TYPE_USHORT_GRAY -> asStored(image, Format.UINT16);
      default -> narrowed(image, greyOf(image));
    };
  }

  /** With 8 bits a channel. Floats run from 0 to 1. */
  public static Image coloursOf(BufferedImage image) {
    return switch (image.getType()) {
      case BufferedImage.TYPE_BYTE_GRAY -> asStored(image, Format.UINT8);
      // A raster gives its bands in the colour model's order, whatever that of its bytes is.
      case BufferedImage.TYPE_3BYTE_BGR -> asStored(image, Format.RGB);
      case BufferedImage.TYPE_INT_RGB, BufferedImage.TYPE_INT_ARGB ->
          asStored(image, Format.PACKED_RGB);
      default -> ofAnyType(image);
    };
  }

  private static Image asStored(BufferedImage image, Format format) {
    int width = image.getWidth();
    int height = image.getHeight();
    Object elements = image.getRaster().getDataElements(0, 0, width, height, null);
    return Image.packed(
        width,
        height,
        format,
        switch (format) {
          case UINT16 -> ShortBuffer.wrap((short[]) elements);
          case PACKED_RGB -> IntBuffer.wrap((int[]) elements);
          default -> ByteBuffer.wrap((byte[]) elements);
        });
  }

  private static float[] greyOf(BufferedImage image) {
    int width = image.getWidth();
    int height = image.getHeight();
    Raster raster = image.getRaster();
    int channels = Math.min(raster.getNumBands(), image.getColorModel().getNumColorComponents());
    float[] values = new float[width * height];
    float[] row = new float[width * raster.getNumBands()];
    for (int y = 0; y < height; y++) {
      raster.getPixels(0, y, width, 1, row);
      for (int x = 0; x < width; x++) {
        int at = x * raster.getNumBands();
        boolean grey = true;
        float value = row[at];
        if (image.getColorModel() instanceof IndexColorModel palette) {
          int rgb = palette.getRGB((int) value) & 0xffffff;
          value = rgb & 0xff;
          grey = rgb == (rgb & 0xff) * 0x010101;
        }
        for (int channel = 1; channel < channels; channel++) {
          grey &= Float.compare(row[at + channel], value) == 0;
        }
        if (!grey) {
          throw new IllegalArgumentException(
              ("The depth map is a colour picture (pixel %s, %s is not grey): use the sensor's own"
                      + " values, not a colour-mapped view or the guide.")
                  .formatted(x, y));
        }
        values[y * width + x] = value;
      }
    }
    return values;
  }

  /** In the type that the image has them in. */
  private static Image narrowed(BufferedImage image, float[] values) {
    int width = image.getWidth();
    int height = image.getHeight();
    if (image.getSampleModel().getSampleSize(0) <= 8
        || image.getColorModel() instanceof IndexColorModel) {
      ByteBuffer bytes = ByteBuffer.allocate(values.length);
      for (int i = 0; i < values.length; i++) {
        bytes.put(i, (byte) (int) values[i]);
      }
      return Image.packed(width, height, Format.UINT8, bytes);
    }
    if (image.getSampleModel().getDataType() == DataBuffer.TYPE_USHORT) {
      ShortBuffer shorts = ShortBuffer.allocate(values.length);
      for (int i = 0; i < values.length; i++) {
        shorts.put(i, (short) (int) values[i]);
      }
      return Image.packed(width, height, Format.UINT16, shorts);
    }
    return Image.ofFloats(width, height, values);
  }

  private static Image ofAnyType(BufferedImage image) {
    ColorModel model = image.getColorModel();
    int space = model.getColorSpace().getType();
    if (model instanceof IndexColorModel
        || (space != ColorSpace.TYPE_GRAY && space != ColorSpace.TYPE_RGB)) {
      return ofConverted(image);
    }
    Format format = space == ColorSpace.TYPE_GRAY ? Format.UINT8 : Format.RGB;
    boolean sixteenBit =
        model.getTransferType() == DataBuffer.TYPE_SHORT
            || (model.getTransferType() == DataBuffer.TYPE_USHORT
                && model.getComponentSize(0) == 16);
    return sixteenBit ? ofSixteenBit(image, format) : ofStored(image, format);
  }

  private static Image ofConverted(BufferedImage image) {
    int width = image.getWidth();
    int height = image.getHeight();
    int[] pixels = image.getRGB(0, 0, width, height, null, 0, width);
    return Image.packed(width, height, Format.PACKED_RGB, IntBuffer.wrap(pixels));
  }

  private static Image ofSixteenBit(BufferedImage image, Format format) {
    int width = image.getWidth();
    short[] samples = new short[width * image.getHeight() * format.elements];
    int[] row = new int[width];
    for (int y = 0; y < image.getHeight(); y++) {
      for (int channel = 0; channel < format.elements; channel++) {
        image.getRaster().getSamples(0, y, width, 1, channel, row);
        for (int x = 0; x < width; x++) {
          samples[(y * width + x) * format.elements + channel] = (short) Math.max(0, row[x]);
        }
      }
    }
    return ofUnsigned16(width, image.getHeight(), format, samples);
  }

  private static Image ofStored(BufferedImage image, Format format) {
    int width = image.getWidth();
    int storage = image.getSampleModel().getDataType();
    boolean floats = storage == DataBuffer.TYPE_FLOAT || storage == DataBuffer.TYPE_DOUBLE;
    byte[] pixels = new byte[width * image.getHeight() * format.elements];
    float[] row = new float[width];
    for (int y = 0; y < image.getHeight(); y++) {
      for (int channel = 0; channel < format.elements; channel++) {
        float white = floats ? 1 : (1L << image.getColorModel().getComponentSize(channel)) - 1;
        float scale = 255 / white;
        image.getRaster().getSamples(0, y, width, 1, channel, row);
        for (int x = 0; x < width; x++) {
          int level = Math.max(0, Math.min(255, (int) (row[x] * scale + 0.5f)));
          pixels[(y * width + x) * format.elements + channel] = (byte) level;
        }
      }
    }
    return Image.packed(width, image.getHeight(), format, ByteBuffer.wrap(pixels));
  }

  /** White is the top of the fewest bits that hold the largest sample, a few hot pixels aside. */
  public static Image ofUnsigned16(int width, int height, Format format, short[] samples) {
    boolean alpha = format.elements == 4;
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
    return Image.packed(width, height, format, ByteBuffer.wrap(pixels));
  }
}
