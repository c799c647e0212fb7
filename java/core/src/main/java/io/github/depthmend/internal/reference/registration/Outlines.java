package io.github.depthmend.internal.reference.registration;

import io.github.depthmend.internal.Problem;
import io.github.depthmend.internal.geometry.DepthStep;

/**
 * Registration moves an outline by up to half a sample, as a footprint may straddle it. So a sample
 * on an outline changes sides if the guide plainly shows the other side's colour there.
 */
final class Outlines {
  /** The least squared difference of the two sides' colours, in levels, for each channel. */
  private static final double CONTRAST = 100;

  /** Steps are looked for between samples so far apart, which is the width of a side. */
  private static final int LEAP = 3;

  private final Problem problem;

  /** As they were, or an outline could creep along. */
  private final float[] samples;

  private Outlines(Problem problem) {
    this.problem = problem;
    samples = problem.samples().clone();
  }

  /** Changes the problem's samples. */
  static void snap(Problem problem) {
    Outlines outlines = new Outlines(problem);
    int columns = problem.depthWidth();
    for (int y = LEAP; y < problem.depthHeight() - LEAP; y++) {
      for (int x = LEAP; x < columns - 2 * LEAP; x += LEAP) {
        outlines.snapSteps(y * columns + x, 1);
      }
    }
    for (int y = LEAP; y < problem.depthHeight() - 2 * LEAP; y += LEAP) {
      for (int x = 0; x < columns; x++) {
        outlines.snapSteps(y * columns + x, columns);
      }
    }
  }

  private static boolean isAlike(float depth, float other) {
    return Math.abs(depth - other) <= (float) DepthStep.SHARE * depth;
  }

  /** Those within one leap. One hole may lie between the sides. */
  private void snapSteps(int start, int stride) {
    if (isAlike(samples[start], samples[start + LEAP * stride])) {
      return;
    }
    for (int first = start; first < start + LEAP * stride; first += stride) {
      if (Float.isNaN(samples[first])) {
        continue;
      }
      int second = first + (Float.isNaN(samples[first + stride]) ? 2 : 1) * stride;
      if (!Float.isNaN(samples[second]) && !isAlike(samples[first], samples[second])) {
        consider(first, stride, samples[second]);
        consider(second, -stride, samples[first]);
      }
    }
  }

  /** Only a side that is three samples wide can lose one, so thin things stay. */
  private void consider(int place, int outwards, float other) {
    int inner = place - outwards;
    if (!isAlike(samples[place], samples[inner])
        || !isAlike(samples[inner], samples[inner - outwards])) {
      return;
    }
    int inside = problem.centreOf(inner);
    int here = problem.centreOf(place);
    int outside = problem.centreOf(place + 2 * outwards);
    double contrast = 0;
    double likeness = 0;
    for (int channel = 0; channel < problem.channels(); channel++) {
      int own = problem.color(inside, channel);
      double change = problem.color(outside, channel) - own;
      contrast += change * change;
      likeness += change * (problem.color(here, channel) - own);
    }
    if (contrast > CONTRAST * problem.channels() && likeness > contrast / 2) {
      problem.samples()[place] = other;
    }
  }
}
