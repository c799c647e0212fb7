package io.github.depthmend.io;

import io.github.depthmend.DepthMap;
import io.github.depthmend.Guide;
import io.github.depthmend.PixelLayout;
import java.util.Arrays;
import java.util.List;

/** Turns a guide, and finds the turn that puts its edges on a depth map's. */
final class GuideAlignment {
  /** Cells along a side: coarse enough to average out noise, sparse samples and misalignment. */
  private static final int CELLS = 48;

  /** The gain in correlation that overrules the stored orientation, which depth usually shares. */
  private static final double MARGIN = 0.02;

  private GuideAlignment() {}

  static Guide turn(Guide stored, int channels, Orientation orientation) {
    if (orientation == Orientation.AS_STORED) {
      return stored;
    }
    int width = orientation.width(stored.width(), stored.height());
    int height = orientation.height(stored.width(), stored.height());
    byte[] turned = new byte[width * height * channels];
    int to = 0;
    for (int y = 0; y < height; y++) {
      for (int x = 0; x < width; x++) {
        int from = orientation.source(x, y, stored.width(), stored.height());
        int rgb = stored.rgb(from % stored.width(), from / stored.width());
        for (int channel = channels - 1; channel >= 0; channel--) {
          turned[to++] = (byte) (rgb >> (8 * channel));
        }
      }
    }
    return Guide.of(width, height, channels == 1 ? PixelLayout.GREY : PixelLayout.RGB, turned);
  }

  /** Chooses between one or two candidates, and keeps the first when in doubt. */
  static Orientation best(DepthMap depth, Guide stored, List<Orientation> candidates) {
    if (candidates.size() == 1) {
      return candidates.get(0);
    }
    int cells = Math.min(CELLS, Math.min(depth.width(), depth.height()));
    double[] depthEdges =
        edges(new double[][] {depthCells(depth, cells)}, cells, candidates.get(0));
    double[][] colours = guideCells(stored, cells);
    double first = correlation(depthEdges, edges(colours, cells, candidates.get(0)));
    double second = correlation(depthEdges, edges(colours, cells, candidates.get(1)));
    return candidates.get(second > first + MARGIN ? 1 : 0);
  }

  /** Returns the mean logarithm of each cell's samples, or NaN where it has none. */
  private static double[] depthCells(DepthMap depth, int cells) {
    double[] sums = new double[cells * cells];
    int[] counts = new int[cells * cells];
    for (int y = 0; y < depth.height(); y++) {
      for (int x = 0; x < depth.width(); x++) {
        float sample = depth.get(x, y);
        if (sample > 0 && Float.isFinite(sample)) {
          int cell = y * cells / depth.height() * cells + x * cells / depth.width();
          sums[cell] += Math.log(sample);
          counts[cell]++;
        }
      }
    }
    return divided(sums, counts);
  }

  private static double[][] guideCells(Guide guide, int cells) {
    double[][] sums = new double[3][cells * cells];
    int[] counts = new int[cells * cells];

    for (int y = 0; y < guide.height(); y++) {
      for (int x = 0; x < guide.width(); x++) {
        int cell = y * cells / guide.height() * cells + x * cells / guide.width();
        counts[cell]++;
        int rgb = guide.rgb(x, y);
        for (int channel = 0; channel < 3; channel++) {
          sums[channel][cell] += rgb >> (8 * channel) & 0xff;
        }
      }
    }
    for (double[] channel : sums) {
      divided(channel, counts);
    }
    return sums;
  }

  private static double[] divided(double[] sums, int[] counts) {
    for (int i = 0; i < sums.length; i++) {
      sums[i] /= counts[i];
    }
    return sums;
  }

  /**
   * Returns how far each cell of the turned grid is from the mean of its neighbours, across and
   * down, so that slopes count for nothing. The root keeps a few great steps from deciding alone.
   */
  private static double[] edges(double[][] channels, int cells, Orientation orientation) {
    double[] edges = new double[2 * cells * cells];
    int to = 0;
    for (int y = 1; y < cells - 1; y++) {
      for (int x = 1; x < cells - 1; x++) {
        for (int down = 0; down < 2; down++) {
          int before = orientation.source(x - 1 + down, y - down, cells, cells);
          int centre = orientation.source(x, y, cells, cells);
          int after = orientation.source(x + 1 - down, y + down, cells, cells);
          double bend = 0;
          for (double[] channel : channels) {
            bend += Math.abs(channel[before] - 2 * channel[centre] + channel[after]);
          }
          edges[to++] = Math.sqrt(bend);
        }
      }
    }
    return Arrays.copyOf(edges, to);
  }

  /** Pearson's, over the cells that both know; 0 if either is flat. */
  private static double correlation(double[] a, double[] b) {
    double count = 0;
    double sumA = 0;
    double sumB = 0;
    double squaresA = 0;
    double squaresB = 0;
    double products = 0;
    for (int i = 0; i < a.length; i++) {
      if (!Double.isNaN(a[i] + b[i])) {
        count++;
        sumA += a[i];
        sumB += b[i];
        squaresA += a[i] * a[i];
        squaresB += b[i] * b[i];
        products += a[i] * b[i];
      }
    }
    double spread = (count * squaresA - sumA * sumA) * (count * squaresB - sumB * sumB);
    return spread > 0 ? (count * products - sumA * sumB) / Math.sqrt(spread) : 0;
  }
}
