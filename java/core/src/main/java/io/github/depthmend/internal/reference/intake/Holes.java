package io.github.depthmend.internal.reference.intake;

import io.github.depthmend.internal.pixels.Coverage;
import io.github.depthmend.internal.pixels.HoleRule;
import io.github.depthmend.internal.pixels.Image;
import java.nio.FloatBuffer;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * Turns a frame's missing samples into NaN. That includes its largest value, where that is plainly
 * no measurement: a sensor's mark for no depth, or a renderer's far plane. As a sample it would
 * spread, and set the scale of everything else.
 */
public final class Holes {
  private final float[] samples;
  private final BitSet marked = new BitSet();
  private int count;
  private float marker = Float.NaN;
  private boolean farPlane;

  public Holes(Image depth, float @Nullable [] weights, HoleRule rule, boolean disparity) {
    samples = rule.apply(depth, weights);
    float top = 0;
    float next = 0;
    for (float sample : samples) {
      if (Float.isNaN(sample)) {
        count++;
      } else if (sample > next && sample != top) {
        next = Math.min(top, sample);
        top = Math.max(top, sample);
      }
    }
    boolean saturated = (top == 65535 || top == 65504) && top > 1.1 * next;
    boolean far = top != 65535 && top > (top == 1000 ? 20.0 : 1000.0) * next;
    if (rule.highest() == Float.MAX_VALUE && next > 0 && (saturated || far)) {
      takeMarker(top);
      farPlane = far && marked.cardinality() > samples.length / 200 && !disparity;
      count += farPlane ? 0 : marked.cardinality();
    }
  }

  private void takeMarker(float value) {
    marker = value;
    for (int i = 0; i < samples.length; i++) {
      if (samples[i] == value) {
        marked.set(i);
        samples[i] = Float.NaN;
      }
    }
  }

  public float[] samples() {
    return samples;
  }

  public double missingShare() {
    return (double) count / samples.length;
  }

  /** NaN if there is none. */
  public float marker() {
    return marker;
  }

  public boolean hasFarPlane() {
    return farPlane;
  }

  /**
   * A far plane is kept, and not filled in: this puts it back into the samples and the result, and
   * returns its share of them.
   */
  public double keepFarPlane(Coverage coverage, FloatBuffer result) {
    if (!farPlane) {
      return 0;
    }
    coverage.setUnder(marked, marker, result);
    return (double) marked.cardinality() / coverage.samples().length;
  }
}
