package io.github.depthmend;

import java.util.BitSet;
import java.util.Optional;

/**
 * A map's largest value, where that is plainly no measurement: a sensor's mark for no depth, or a
 * renderer's far plane. As a sample it would spread, and set the scale of everything else.
 *
 * @param places the samples that have it
 * @param isBackground whether it stands for something far away, which is kept and not filled in
 */
record Marker(float value, BitSet places, boolean isBackground) {
  /** Looks at samples that are NaN where missing, and makes the marker's NaN too. */
  static Optional<Marker> takeFrom(float[] samples, Quantity quantity) {
    float top = 0;
    float next = 0;
    for (float sample : samples) {
      if (sample > top) {
        next = top;
        top = sample;
      } else if (sample > next && sample < top) {
        next = sample;
      }
    }
    boolean saturated = (top == 65535 || top == 65504) && top > 1.1 * next;
    boolean far = top != 65535 && top > (top == 1000 ? 20.0 : 1000.0) * next;
    if (next == 0 || !(saturated || far)) {
      return Optional.empty();
    }
    BitSet places = new BitSet(samples.length);
    for (int i = 0; i < samples.length; i++) {
      if (samples[i] == top) {
        places.set(i);
        samples[i] = Float.NaN;
      }
    }
    boolean common = places.cardinality() > samples.length / 200;
    return Optional.of(new Marker(top, places, far && common && quantity == Quantity.DEPTH));
  }

  /** Puts a background back into the samples, and into the pixels that they cover. */
  void putBack(float[] samples, Coverage coverage, float[] result) {
    if (isBackground) {
      places.stream().forEach(i -> samples[i] = value);
      coverage.setUnder(places, value, result);
    }
  }
}
