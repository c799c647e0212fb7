package io.github.depthmend.internal.reference.measurement;

/** Holds a stream's noise and its model steady, while the frames stay alike. */
public final class Steadiness {
  private static final int MOST_DISSENT = 8;

  private double median;
  private boolean inverse;
  private int dissent;
  private double noise;

  public Steadiness copy() {
    Steadiness copy = new Steadiness();
    copy.median = median;
    copy.inverse = inverse;
    copy.dissent = dissent;
    copy.noise = noise;
    return copy;
  }

  /** {@code free} is whether the other model could be used at all. */
  boolean chooseModel(double newMedian, boolean suggested, boolean free) {
    boolean alike = Math.abs(newMedian - median) < 0.15 * Math.abs(median);
    median = newMedian;
    dissent = Math.max(0, dissent + (suggested != inverse ? 1 : -1));
    if (alike && (suggested == inverse || (free && dissent <= MOST_DISSENT))) {
      return inverse;
    }
    noise = 0;
    // A choice that rests on one frame is soon given up.
    dissent = alike ? 0 : MOST_DISSENT - 1;
    inverse = suggested;
    return inverse;
  }

  double chooseNoise(double measured) {
    boolean alike = measured < 1.3 * noise && noise < 1.3 * measured;
    noise = alike ? noise + 0.15 * (measured - noise) : measured;
    return noise;
  }
}
