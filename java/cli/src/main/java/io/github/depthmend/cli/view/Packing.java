package io.github.depthmend.cli.view;

import io.github.depthmend.Guide;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.Base64;
import java.util.zip.DeflaterOutputStream;
import javax.imageio.IIOImage;
import javax.imageio.ImageIO;
import javax.imageio.ImageWriteParam;
import javax.imageio.ImageWriter;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;

/** Turns the page's content into short Base64 text. frames.js and loader.js undo it. */
final class Packing {
  /** Keeps a small difference of either sign from carrying into the higher bytes. */
  private static final int BIAS = 0x80808080;

  private static final float JPEG_QUALITY = 0.85f;

  private Packing() {}

  /**
   * Without loss, but for NaN in place of infinity. Each value's bits become their difference from
   * those of the last finite one. Its four bytes go to four planes, and a fifth marks the holes.
   */
  static String floats(float[] values) {
    int count = values.length;
    byte[] planes = new byte[5 * count];
    int last = 0;
    for (int i = 0; i < count; i++) {
      boolean hole = !Float.isFinite(values[i]);
      int bits = hole ? last : Float.floatToIntBits(values[i]);
      int difference = bits - last + BIAS;
      for (int plane = 0; plane < 4; plane++) {
        planes[plane * count + i] = (byte) (difference >> (8 * plane));
      }
      planes[4 * count + i] = (byte) (hole ? 1 : 0);
      last = bits;
    }
    return deflated(planes);
  }

  static String deflated(byte[] content) {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream stream = new DeflaterOutputStream(packed)) {
      stream.write(content);
    } catch (IOException impossibleInMemory) {
      throw new UncheckedIOException(impossibleInMemory);
    }
    return Base64.getEncoder().encodeToString(packed.toByteArray());
  }

  /** The guide, reduced to this size. */
  static String jpeg(Guide guide, int width, int height) throws IOException {
    BufferedImage image = new BufferedImage(width, height, BufferedImage.TYPE_INT_RGB);
    for (int y = 0; y < height; y++) {
      for (int x = 0; x < width; x++) {
        image.setRGB(
            x,
            y,
            guide.rgb(
                (int) ((x + 0.5) * guide.width() / width),
                (int) ((y + 0.5) * guide.height() / height)));
      }
    }
    ImageWriter writer = ImageIO.getImageWritersByFormatName("jpeg").next();
    ImageWriteParam settings = writer.getDefaultWriteParam();
    settings.setCompressionMode(ImageWriteParam.MODE_EXPLICIT);
    settings.setCompressionQuality(JPEG_QUALITY);
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    try (ImageOutputStream stream = new MemoryCacheImageOutputStream(file)) {
      writer.setOutput(stream);
      writer.write(null, new IIOImage(image, null, null), settings);
    } finally {
      writer.dispose();
    }
    return Base64.getEncoder().encodeToString(file.toByteArray());
  }
}
