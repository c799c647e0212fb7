package io.github.depthmend;

import java.nio.FloatBuffer;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * Turns a frame's missing samples into NaN. That includes its largest value, where that is plainly
 * no measurement: a sensor's mark for no depth, or a renderer's far plane. As a sample it would
 * spread, and set the scale of everything else.
 */
final class Holes {
  private final BitSet marked = new BitSet();
  private int count;
  private float marker;
  private boolean markerIsBackground;

  void find(float[] samples, float @Nullable [] weights, Options options) {
    MissingValues rule = options.missingValues();
    int missing = 0;
    float top = 0;
    float next = 0;
    for (int i = 0; i < samples.length; i++) {
      float sample = samples[i];
      if (rule.isMissing(sample) || (weights != null && weights[i] == 0)) {
        samples[i] = Float.NaN;
        missing++;
      } else if (sample > next && sample != top) {
        next = Math.min(top, sample);
        top = Math.max(top, sample);
      }
    }
    count = missing;
    marker = Float.NaN;
    markerIsBackground = false;
    boolean saturated = (top == 65535 || top == 65504) && top > 1.1 * next;
    boolean far = top != 65535 && top > (top == 1000 ? 20.0 : 1000.0) * next;
    if (!rule.hasUpperEnd() && next > 0 && (saturated || far)) {
      takeMarker(samples, top);
      boolean common = marked.cardinality() > samples.length / 200;
      markerIsBackground = far && common && options.quantity() == Quantity.DEPTH;
      count += markerIsBackground ? 0 : marked.cardinality();
    }
  }

  private void takeMarker(float[] samples, float value) {
    marker = value;
    marked.clear();
    for (int i = 0; i < samples.length; i++) {
      if (samples[i] == value) {
        marked.set(i);
        samples[i] = Float.NaN;
      }
    }
  }

  int count() {
    return count;
  }

  /** NaN if there is none. */
  float marker() {
    return marker;
  }

  /**
   * A far plane is kept, and not filled in: this puts it back into the samples and the result, and
   * returns its share of them.
   */
  double putBackground(Coverage coverage, FloatBuffer result) {
    if (!markerIsBackground) {
      return 0;
    }
    coverage.setUnder(marked, marker, result);
    return (double) marked.cardinality() / coverage.samples().length;
  }
}
