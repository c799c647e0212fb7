package io.github.depthmend;

import java.util.Arrays;

/**
 * Registration moves an outline by up to half a sample, as a footprint may straddle it. So a sample
 * on an outline changes sides if the guide plainly shows the other side's colour there.
 */
final class Outlines {
  /** The share by which the depths of two surfaces differ. */
  private static final float STEP = 0.05f;

  /** The least squared difference of the two sides' colours, in levels, for each channel. */
  private static final double CONTRAST = 100;

  /** Steps are looked for between samples so far apart, which is the width of a side. */
  private static final int LEAP = 3;

  // Changes wait until all are found, or an outline could creep along.
  private int[] places = new int[1024];
  private float[] depths = new float[1024];
  private int count;

  void snap(Coverage coverage, Guide guide) {
    float[] samples = coverage.samples();
    int columns = coverage.columns();
    count = 0;
    for (int y = LEAP; y < coverage.rows() - LEAP; y++) {
      int end = (y + 1) * columns - 2 * LEAP;
      for (int i = nextStep(samples, y * columns + LEAP, end, LEAP, LEAP);
          i < end;
          i = nextStep(samples, i + LEAP, end, LEAP, LEAP)) {
        snapSteps(coverage, guide, i, 1);
      }
    }
    for (int y = LEAP; y < coverage.rows() - 2 * LEAP; y += LEAP) {
      int end = (y + 1) * columns;
      for (int i = nextStep(samples, y * columns, end, 1, LEAP * columns);
          i < end;
          i = nextStep(samples, i + 1, end, 1, LEAP * columns)) {
        snapSteps(coverage, guide, i, columns);
      }
    }
    for (int i = 0; i < count; i++) {
      samples[places[i]] = depths[i];
    }
  }

  private static boolean isAlike(float depth, float other) {
    return Math.abs(depth - other) <= STEP * depth;
  }

  /** The first place, in strides of {@code pace}, whose sample is unlike the one {@code apart}. */
  private static int nextStep(float[] samples, int from, int end, int pace, int apart) {
    int i = from;
    while (i < end && isAlike(samples[i], samples[i + apart])) {
      i += pace;
    }
    return i;
  }

  /** Those within one leap. One hole may lie between the sides. */
  private void snapSteps(Coverage coverage, Guide guide, int start, int stride) {
    float[] samples = coverage.samples();
    for (int first = start; first < start + LEAP * stride; first += stride) {
      if (Float.isNaN(samples[first])) {
        continue;
      }
      int second = first + (Float.isNaN(samples[first + stride]) ? 2 : 1) * stride;
      if (!Float.isNaN(samples[second]) && !isAlike(samples[first], samples[second])) {
        consider(coverage, guide, first, stride, samples[second]);
        consider(coverage, guide, second, -stride, samples[first]);
      }
    }
  }

  /** Only a side that is three samples wide can lose one, so thin things stay. */
  private void consider(Coverage coverage, Guide guide, int place, int outwards, float other) {
    float[] samples = coverage.samples();
    int inner = place - outwards;
    if (!isAlike(samples[place], samples[inner])
        || !isAlike(samples[inner], samples[inner - outwards])) {
      return;
    }
    int inside = pixelAt(coverage, guide, inner);
    int here = pixelAt(coverage, guide, place);
    int outside = pixelAt(coverage, guide, place + 2 * outwards);
    byte[] pixels = guide.pixels();
    double contrast = 0;
    double likeness = 0;
    for (int channel = 0; channel < guide.channels(); channel++) {
      int own = Byte.toUnsignedInt(pixels[inside + channel]);
      double change = Byte.toUnsignedInt(pixels[outside + channel]) - own;
      contrast += change * change;
      likeness += change * (Byte.toUnsignedInt(pixels[here + channel]) - own);
    }
    if (contrast > CONTRAST * guide.channels() && likeness > contrast / 2) {
      if (count == places.length) {
        places = Arrays.copyOf(places, 2 * count);
        depths = Arrays.copyOf(depths, 2 * count);
      }
      places[count] = place;
      depths[count++] = other;
    }
  }

  /** The first byte of the pixel at a sample's centre. */
  private static int pixelAt(Coverage coverage, Guide guide, int place) {
    int x = (int) ((place % coverage.columns() + 0.5) * guide.width() / coverage.columns());
    int y =
        (int) ((Math.floorDiv(place, coverage.columns()) + 0.5) * guide.height() / coverage.rows());
    return (y * guide.width() + x) * guide.channels();
  }
}
