package io.github.depthmend.internal.reference.common;

/** The limits that keep the methods' arithmetic finite. */
public final class Limits {
  private Limits() {}

  public static double limitedExp(double x) {
    return Math.exp(limited(x, 16));
  }

  public static double sigmoid(double x) {
    return 1 / (1 + limitedExp(-x));
  }

  /** NaN becomes the lower limit, so that no model's weights can make a result that is NaN. */
  public static double limited(double x, double limit) {
    return x > -limit ? Math.min(x, limit) : -limit;
  }

  /** A quarter of log₂(1 + |x|) with x's sign, linear between powers of two. */
  public static double squash(double x) {
    int power = Math.getExponent(1 + Math.abs(x));
    return Math.copySign(power + Math.scalb(1 + Math.abs(x), -power) - 1, x) / 4;
  }
}
