package io.github.depthmend.cli.picture;

import io.github.depthmend.Guide;
import java.awt.image.BufferedImage;
import java.util.function.IntBinaryOperator;

/** A titled image whose pixels are computed on demand, so a large frame is never copied. */
record Panel(String title, int width, int height, IntBinaryOperator rgb) {
  static Panel of(String title, Guide guide) {
    return new Panel(title, guide.width(), guide.height(), guide::rgb);
  }

  /** Averages over areas: enlarged samples stay blocks, and no spike is skipped by a reduction. */
  BufferedImage resized(int newWidth, int newHeight) {
    BufferedImage image = new BufferedImage(newWidth, newHeight, BufferedImage.TYPE_INT_RGB);
    double stepX = (double) width / newWidth;
    double stepY = (double) height / newHeight;
    int[] row = new int[newWidth];
    for (int y = 0; y < newHeight; y++) {
      for (int x = 0; x < newWidth; x++) {
        row[x] = mean(x * stepX, y * stepY, (x + 1) * stepX, (y + 1) * stepY);
      }
      image.getRaster().setDataElements(0, y, newWidth, 1, row);
    }
    return image;
  }

  private int mean(double left, double top, double right, double bottom) {
    double red = 0;
    double green = 0;
    double blue = 0;
    for (int y = (int) top; y < bottom && y < height; y++) {
      for (int x = (int) left; x < right && x < width; x++) {
        double overlap =
            (Math.min(right, x + 1) - Math.max(left, x))
                * (Math.min(bottom, y + 1) - Math.max(top, y));
        int color = rgb.applyAsInt(x, y);
        red += overlap * Rgb.red(color);
        green += overlap * Rgb.green(color);
        blue += overlap * Rgb.blue(color);
      }
    }
    double area = (right - left) * (bottom - top);
    return Rgb.of(red / area, green / area, blue / area);
  }
}
