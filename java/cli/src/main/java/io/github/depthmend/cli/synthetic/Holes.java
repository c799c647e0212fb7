package io.github.depthmend.cli.synthetic;

import io.github.depthmend.Quantity;
import java.util.BitSet;
import java.util.Random;

/** Sets an exact share of a frame's valid samples to NaN. */
final class Holes {
  /** A Kinect's disparity at two metres, as a share of the frame's width. */
  private static final double KINECT_DISPARITY = 0.034;

  private final int width;
  private final int height;
  private final float[] samples;
  private long remaining;

  Holes(int width, int height, float[] samples, double share) {
    this.width = width;
    this.height = height;
    this.samples = samples;
    long valid = 0;
    for (float sample : samples) {
      valid += Float.isNaN(sample) ? 0 : 1;
    }
    this.remaining = Math.min(valid - 1, Math.round(share * valid));
  }

  /** Cuts what a projector to the right cannot light, moved closer until that is half the share. */
  void castShadows(double median, Quantity quantity) {
    double disparity = KINECT_DISPARITY * width;
    BitSet shadows = shadows(disparity, median, quantity);
    for (int tries = 0; tries < 30 && shadows.cardinality() > remaining / 2; tries++) {
      disparity *= 0.8;
      shadows = shadows(disparity, median, quantity);
    }
    shadows.stream().forEach(this::cut);
  }

  private BitSet shadows(double medianDisparity, double median, Quantity quantity) {
    BitSet shadows = new BitSet(samples.length);
    for (int y = 0; y < height; y++) {
      double leftmostLit = Double.POSITIVE_INFINITY;
      for (int x = width - 1; x >= 0; x--) {
        float sample = samples[y * width + x];
        double nearness = quantity == Quantity.DISPARITY ? sample / median : median / sample;
        double seenByProjector = x - medianDisparity * nearness;
        if (Double.isFinite(seenByProjector)) {
          shadows.set(y * width + x, seenByProjector > leftmostLit);
          leftmostLit = Math.min(leftmostLit, seenByProjector);
        }
      }
    }
    return shadows;
  }

  /** Cuts ellipses, as dark or shiny spots do, until the share is reached. */
  void cutPatches(Random random) {
    while (remaining > 0) {
      double centreX = random.nextDouble() * width - 0.5;
      double centreY = random.nextDouble() * height - 0.5;
      double size = 0.5 + Math.max(width, height) * 0.02 * Math.pow(random.nextDouble(), 3);
      double radiusX = size * (0.6 + 0.8 * random.nextDouble());
      double radiusY = size * (0.6 + 0.8 * random.nextDouble());
      for (int y = (int) Math.max(0, centreY - radiusY); y <= centreY + radiusY; y++) {
        for (int x = (int) Math.max(0, centreX - radiusX); x <= centreX + radiusX; x++) {
          boolean inside = Math.hypot((x - centreX) / radiusX, (y - centreY) / radiusY) <= 1;
          if (inside && x < width && y < height) {
            cut(y * width + x);
          }
        }
      }
    }
  }

  private void cut(int sample) {
    if (remaining > 0 && !Float.isNaN(samples[sample])) {
      samples[sample] = Float.NaN;
      remaining--;
    }
  }
}
