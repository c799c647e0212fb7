package io.github.depthmend.internal.reference;

/** The shape of every weight in the coarse-to-fine method: a Gaussian's, with longer tails. */
final class Bell {
  private Bell() {}

  /** Takes (x / σ)². */
  static double ofSquare(double square) {
    double root = 1 / (1 + square / 4);
    return root * root;
  }
}
