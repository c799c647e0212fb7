package io.github.depthmend.internal;

import io.github.depthmend.internal.pixels.Format;
import io.github.depthmend.internal.pixels.Image;
import java.nio.FloatBuffer;

/**
 * A map in packed rows. It covers the whole frame, on a grid that may be coarser than the guide.
 */
public record Plane(int width, int height, FloatBuffer values) {
  public Image image() {
    return Image.packed(width, height, Format.FLOAT, values);
  }

  /** A copy on the heap, which outlives the back end's next call. */
  public Plane copy() {
    return new Plane(width, height, (FloatBuffer) image().copy().buffer());
  }

  /** Writes its bilinear enlargement, with the bits that cpp/output gives. */
  public void enlargeInto(Image target) {
    if (target.width() == width && target.height() == height && target.format() == Format.FLOAT) {
      image().copyTo(target);
      return;
    }
    for (int y = 0; y < target.height(); y++) {
      double down = Math.max(0, (y + 0.5) * height / target.height() - 0.5);
      for (int x = 0; x < target.width(); x++) {
        double place = Math.max(0, (x + 0.5) * width / target.width() - 0.5);
        int left = (int) place;
        target.put(
            x,
            y,
            between(
                inColumn(left, down), inColumn(Math.min(left + 1, width - 1), down), place - left));
      }
    }
  }

  private float inColumn(int x, double place) {
    int upper = (int) place;
    int lower = Math.min(upper + 1, height - 1);
    return between(values.get(upper * width + x), values.get(lower * width + x), place - upper);
  }

  /** A hole beside a value does not count where it has no share. */
  private static float between(float first, float second, double share) {
    return share == 0 ? first : first + (float) share * (second - first);
  }
}
