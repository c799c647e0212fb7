package io.github.depthmend.internal.reference.common;

import java.util.function.UnaryOperator;

/** Conjugate gradients with the Jacobi preconditioner. */
public final class ConjugateGradient {
  private static final int MAX_STEPS = 1000;

  private ConjugateGradient() {}

  /**
   * Adds to {@code x} the solution of A c = b, and returns the number of steps taken.
   *
   * @param matrix multiplies by A, which is symmetric and positive definite
   * @param diagonal of A
   * @param tolerance the share of the norm of b at which the residual is small enough
   */
  public static int solve(
      UnaryOperator<double[]> matrix, double[] diagonal, double[] b, double[] x, double tolerance) {
    double[] residual = b.clone();
    double[] direction = new double[b.length];
    double goal = tolerance * tolerance * dot(b, b);
    double previous = Double.POSITIVE_INFINITY;
    int steps = 0;
    while (steps < MAX_STEPS) {
      double current = scaledSquare(residual, diagonal);
      if (!(dot(residual, residual) > goal)) {
        break;
      }
      for (int i = 0; i < b.length; i++) {
        direction[i] = residual[i] / diagonal[i] + current / previous * direction[i];
      }
      double[] product = matrix.apply(direction);
      double curvature = dot(direction, product);
      if (!(curvature > 0)) {
        break; // The direction has underflowed.
      }
      for (int i = 0; i < b.length; i++) {
        x[i] += current / curvature * direction[i];
        residual[i] -= current / curvature * product[i];
      }
      previous = current;
      steps++;
    }
    return steps;
  }

  private static double scaledSquare(double[] residual, double[] diagonal) {
    double total = 0;
    for (int i = 0; i < residual.length; i++) {
      total += residual[i] * residual[i] / diagonal[i];
    }
    return total;
  }

  private static double dot(double[] a, double[] b) {
    double total = 0;
    for (int i = 0; i < a.length; i++) {
      total += a[i] * b[i];
    }
    return total;
  }
}
