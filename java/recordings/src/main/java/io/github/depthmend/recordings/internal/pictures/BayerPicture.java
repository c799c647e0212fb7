package io.github.depthmend.recordings.internal.pictures;

import io.github.depthmend.DepthMap;
import io.github.depthmend.Guide;
import io.github.depthmend.PixelLayout;
import io.github.depthmend.recordings.internal.bytes.Malformed;
import java.io.IOException;
import java.util.Arrays;

/**
 * A colour camera's mosaic. {@code pattern} has the colours of its first 2 × 2 pixels, as "rggb".
 */
public record BayerPicture(Picture mosaic, String pattern) implements Picture {
  @Override
  public int width() {
    return mosaic.width();
  }

  @Override
  public int height() {
    return mosaic.height();
  }

  @Override
  public DepthMap depth() throws Malformed {
    throw new Malformed("it is in colour, and no depth map");
  }

  /** A colour that a pixel lacks is the mean of its neighbours that have it. */
  @Override
  public Guide guide() throws IOException {
    Guide grey = mosaic.guide();
    int width = grey.width();
    int height = grey.height();
    int[] colours = pattern.chars().map("rgb"::indexOf).toArray();
    byte[] rgb = new byte[3 * width * height];
    int[] sums = new int[3];
    int[] counts = new int[3];
    for (int y = 0; y < height; y++) {
      for (int x = 0; x < width; x++) {
        Arrays.fill(sums, 0);
        Arrays.fill(counts, 0);
        for (int v = Math.max(0, y - 1); v <= Math.min(height - 1, y + 1); v++) {
          for (int u = Math.max(0, x - 1); u <= Math.min(width - 1, x + 1); u++) {
            int colour = colours[v % 2 * 2 + u % 2];
            sums[colour] += grey.rgb(u, v) & 0xff;
            counts[colour]++;
          }
        }
        int own = colours[y % 2 * 2 + x % 2];
        for (int c = 0; c < 3; c++) {
          rgb[3 * (y * width + x) + c] =
              (byte)
                  (c == own ? grey.rgb(x, y) : (sums[c] + counts[c] / 2) / Math.max(1, counts[c]));
        }
      }
    }
    return Guide.of(width, height, PixelLayout.RGB, rgb);
  }
}
