package io.github.depthmend;

import java.awt.Transparency;
import java.awt.color.ColorSpace;
import java.awt.image.BufferedImage;
import java.awt.image.ColorModel;
import java.awt.image.ComponentColorModel;
import java.awt.image.WritableRaster;

/** Images of one row. */
final class Images {
  private Images() {}

  static BufferedImage grey(int storage, float... samples) {
    return ofSamples(ColorSpace.CS_GRAY, false, storage, samples);
  }

  static BufferedImage ofSamples(int space, boolean alpha, int storage, float... interleaved) {
    ColorModel model =
        new ComponentColorModel(
            ColorSpace.getInstance(space), alpha, false, Transparency.TRANSLUCENT, storage);
    int width = interleaved.length / model.getNumComponents();
    WritableRaster raster = model.createCompatibleWritableRaster(width, 1);
    raster.setPixels(0, 0, width, 1, interleaved);
    return new BufferedImage(model, raster, false, null);
  }

  static BufferedImage colored(int type, int... rgb) {
    BufferedImage image = new BufferedImage(rgb.length, 1, type);
    for (int x = 0; x < rgb.length; x++) {
      image.setRGB(x, 0, 0xff000000 | rgb[x]);
    }
    return image;
  }
}
