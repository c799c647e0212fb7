package io.github.depthmend.io.internal;

import java.awt.image.BufferedImage;
import java.awt.image.ComponentColorModel;
import java.awt.image.Raster;

/** Copies what an ImageIO reader made into {@link Pixels}. */
final class Rasters {
  private Rasters() {}

  /** Takes the first bands as they are stored. */
  static Pixels stored(Raster raster, Header size, int channels, NumberType type)
      throws FormatException {
    requireSize(raster, size, channels);
    SampleSink sink = new SampleSink(size, channels, type);
    float[] row = new float[size.width()];
    for (int y = 0; y < size.height(); y++) {
      for (int channel = 0; channel < channels; channel++) {
        raster.getSamples(raster.getMinX(), raster.getMinY() + y, row.length, 1, channel, row);
        for (int x = 0; x < row.length; x++) {
          sink.put((y * row.length + x) * channels + channel, withSign(row[x], type));
        }
      }
    }
    return sink.pixels();
  }

  /** A raster's bytes are always unsigned, and its ints always signed. */
  private static float withSign(float sample, NumberType type) {
    if (type == NumberType.INT8) {
      return (byte) (int) sample;
    }
    return type == NumberType.UINT32 && sample < 0 ? sample + 0x1p32f : sample;
  }

  /** For pictures of up to 8 bits a channel, through their palette or masks. */
  static Pixels displayed(BufferedImage image, Header size) throws FormatException {
    requireSize(image.getRaster(), size, 1);
    int colours = image.getColorModel().getNumColorComponents();
    if (image.getColorModel() instanceof ComponentColorModel model
        && model.getComponentSize(0) == 8
        && (colours == 1 || colours == 3)) {
      // getRGB would put grey through a gamma curve, and colour through its profile.
      return stored(image.getRaster(), size, colours, NumberType.UINT8);
    }
    byte[] samples = new byte[size.pixels() * 3];
    int[] row = new int[size.width()];
    for (int y = 0; y < size.height(); y++) {
      image.getRGB(0, y, row.length, 1, row, 0, row.length);
      for (int i = 0; i < 3 * row.length; i++) {
        samples[3 * y * row.length + i] = (byte) (row[i / 3] >> (16 - 8 * (i % 3)));
      }
    }
    return Pixels.of(size, 3, samples);
  }

  private static void requireSize(Raster raster, Header size, int bands) throws FormatException {
    if (raster.getWidth() != size.width()
        || raster.getHeight() != size.height()
        || raster.getNumBands() < bands) {
      throw FormatException.damaged("its header contradicts itself");
    }
  }
}
