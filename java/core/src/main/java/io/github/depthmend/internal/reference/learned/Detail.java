package io.github.depthmend.internal.reference.learned;

import static io.github.depthmend.internal.reference.common.Limits.limitedExp;
import static io.github.depthmend.internal.reference.common.Limits.sigmoid;
import static io.github.depthmend.internal.reference.common.Limits.squash;

import io.github.depthmend.internal.reference.common.Grid;
import java.util.Arrays;
import java.util.List;

/** Takes an estimate from the bins to the guide's size: each pixel chooses among four bins. */
final class Detail {
  // The hints, in their order.
  private static final int APPEAL = 0;
  private static final int LOG_BY_LIKENESS = 1;
  private static final int LOG_BY_SAMPLE = 2;
  private static final int LOG_SHARPNESS = 3;
  private static final int SAMPLE_SHARE = 4;
  private static final int SHARE_BY_WAY = 5;

  /** Times the plain bend of the bins' grid. */
  private static final double BEND = 8;

  /**
   * A pixel along one axis.
   *
   * @param other the next nearest bin after its own
   * @param share that bin's weight, which is negative beyond the outer bins' centres
   */
  private record Place(int own, int other, double share, int sample) {
    static Place of(int pixel, int samples, int pixels) {
      int sample = (int) ((2L * pixel + 1) * samples / (2L * pixels));
      int own = sample / 2;
      double place = (2.0 * pixel + 1) * samples / (4.0 * pixels) - 0.5 - own;
      int side = own > 0 && (own == (samples - 1) / 2 || place < 0) ? -1 : 1;
      return new Place(own, own + side, place * side, sample);
    }
  }

  private final Estimate bins;
  private final Colors binColors;
  private final Samples samples;
  private final Colors guide;
  private final double colorScale;
  private final Grid activity;

  Detail(Facts facts, Estimate bins, Colors binColors, Samples samples, Colors guide) {
    this.bins = bins;
    this.binColors = binColors;
    this.samples = samples;
    this.guide = guide;
    colorScale = facts.colorScale(guide.luma());
    activity = PassInputs.activityOf(bins.depth(), BEND * facts.plainBend(bins.depth()));
  }

  /** In units. */
  Grid depth() {
    return Grid.of(guide.luma().width, guide.luma().height, (x, y) -> new Pixel(x, y).depth());
  }

  private static double mean(double[] values, double[] weights) {
    double sum = 0;
    for (int i = 0; i < values.length; i++) {
      sum += weights[i] * values[i];
    }
    return sum / Arrays.stream(weights).sum();
  }

  private static double[] bilinear(double right, double lower) {
    return new double[] {
      (1 - right) * (1 - lower), right * (1 - lower), (1 - right) * lower, right * lower
    };
  }

  private final class Pixel {
    private final int x;
    private final int y;
    private final Place across;
    private final Place down;
    private final double[] depths;
    private final double sample;
    private final double confidence;

    Pixel(int x, int y) {
      this.x = x;
      this.y = y;
      across = Place.of(x, samples.values().width, guide.luma().width);
      down = Place.of(y, samples.values().height, guide.luma().height);
      depths = around(bins.depth());
      sample = samples.values().get(across.sample, down.sample);
      confidence = samples.confidence().get(across.sample, down.sample);
    }

    double depth() {
      double plain = mean(depths, bilinear(across.share, down.share));
      double share = activity.get(across.own, down.own);
      return share > 0 ? plain + share * (chosen() - plain) : plain;
    }

    private double chosen() {
      double[] weights = bilinear(Math.max(0, across.share), Math.max(0, down.share));
      double[] merits = merits();
      Arrays.setAll(weights, i -> weights[i] * limitedExp(merits[i] - merits[0]));
      // A second mean, of those that are near the first, takes the pixel to one side.
      double first = mean(depths, weights);
      for (int i = 0; i < weights.length; i++) {
        double distance =
            Math.min(1e3, Math.abs(depths[i] - first) * limitedExp(hint(LOG_SHARPNESS)));
        weights[i] /= Math.pow(1 + distance * distance, 2);
      }
      double depth = mean(depths, weights);
      double way = sample - depth;
      double share = hint(SAMPLE_SHARE) + 4 * hint(SHARE_BY_WAY) * squash(Math.abs(way));
      return depth + confidence * way * sigmoid(share);
    }

    /** By each bin's appeal, and its likeness in colour and to the sample. */
    private double[] merits() {
      double[] contrasts = new double[depths.length];
      List<Grid> axes = guide.axes();
      for (int axis = 0; axis < axes.size(); axis++) {
        double[] colors = around(binColors.axes().get(axis));
        for (int i = 0; i < colors.length; i++) {
          contrasts[i] += Math.pow((colors[i] - axes.get(axis).get(x, y)) * colorScale, 2);
        }
      }
      double[] merits = around(bins.hints().get(APPEAL));
      for (int i = 0; i < merits.length; i++) {
        merits[i] -= 4 * limitedExp(hint(LOG_BY_LIKENESS)) * squash(contrasts[i]);
        merits[i] -=
            4 * limitedExp(hint(LOG_BY_SAMPLE)) * confidence * squash(Math.abs(depths[i] - sample));
      }
      return merits;
    }

    private double hint(int which) {
      return bins.hints().get(which).get(across.own, down.own);
    }

    /** The own bin, and those across, down and diagonal from it. */
    private double[] around(Grid grid) {
      return new double[] {
        grid.get(across.own, down.own), grid.get(across.other, down.own),
        grid.get(across.own, down.other), grid.get(across.other, down.other)
      };
    }
  }
}
