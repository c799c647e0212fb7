package io.github.depthmend;

import io.github.depthmend.internal.Shift;
import java.util.Locale;

/**
 * How far the guide's edges lie from those of the registered depth, in pixels of the guide. More
 * than a few means that the calibration or the unit is wrong.
 */
public final class EdgeShift {
  private final double x;
  private final double y;
  private final boolean clear;

  EdgeShift(Shift shift) {
    x = shift.x();
    y = shift.y();
    clear = shift.clear();
  }

  /** {@return how far to the right} */
  public double x() {
    return x;
  }

  /** {@return how far down} */
  public double y() {
    return y;
  }

  /** {@return the length of the shift} */
  public double pixels() {
    return Math.hypot(x, y);
  }

  /** {@return false if no shift lines the edges up much better than the others} */
  public boolean isClear() {
    return clear;
  }

  @Override
  public String toString() {
    return String.format(Locale.ROOT, "EdgeShift[%.1f, %.1f%s]", x, y, clear ? "" : ", unclear");
  }
}
