package io.github.depthmend.internal.geometry;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** OpenCV's models of distortion, between points of the plane z = 1. */
public final class Lens {
  /** The tangent of 88 degrees. */
  private static final double WIDEST = 28.6;

  private static final int SCAN_STEPS = 2000;

  /** k1, k2, p1, p2, k3, k4, k5 and k6; or a fisheye's k1 to k4, and zeros. */
  private final double[] k;

  private final boolean fisheye;
  private final boolean plain;

  /** Past this radius the polynomial turns back, and would put unseen points into the image. */
  private final double reach;

  public Lens(double[] coefficients, boolean fisheye) {
    this.k = Arrays.copyOf(coefficients, 8);
    this.fisheye = fisheye;
    plain = !fisheye && Arrays.stream(k).allMatch(value -> value == 0);
    reach = plain ? WIDEST : findReach();
  }

  private double findReach() {
    double radius = 0;
    for (int step = 1; step <= SCAN_STEPS; step++) {
      double next = Math.tan(Math.atan(WIDEST) * step / SCAN_STEPS);
      if (!(next * gain(next * next) > radius * gain(radius * radius))) {
        break;
      }
      radius = next;
    }
    return radius;
  }

  public double[] coefficients() {
    return Arrays.copyOf(k, fisheye ? 4 : 8);
  }

  public boolean isFisheye() {
    return fisheye;
  }

  private double gain(double square) {
    if (!fisheye) {
      return (1 + square * (k[0] + square * (k[1] + square * k[4])))
          / (1 + square * (k[5] + square * (k[6] + square * k[7])));
    }
    double radius = Math.sqrt(square);
    double angle = Math.atan(radius);
    double a = angle * angle;
    return radius == 0 ? 1 : angle * (1 + a * (k[0] + a * (k[1] + a * (k[2] + a * k[3])))) / radius;
  }

  /** NaN beyond the reach. */
  public double[] distort(double x, double y) {
    double square = x * x + y * y;
    double gain = square <= reach * reach ? gain(square) : Double.NaN;
    double p1 = fisheye ? 0 : k[2];
    double p2 = fisheye ? 0 : k[3];
    return new double[] {
      x * gain + 2 * p1 * x * y + p2 * (square + 2 * x * x),
      y * gain + p1 * (square + 2 * y * y) + 2 * p2 * x * y
    };
  }

  /** NaN if no point within the reach lands there. */
  public double[] undistort(double u, double v) {
    double wanted = Math.sqrt(u * u + v * v);
    if (plain || wanted == 0) {
      return new double[] {u, v};
    }
    // Bisection inverts the radial part, and Newton's method adds the tangential.
    double radius = 0;
    for (double step = reach / 2; step > 1e-3; step /= 2) {
      double next = radius + step;
      radius = next * gain(next * next) < wanted ? next : radius;
    }
    double x = u * radius / wanted;
    double y = v * radius / wanted;
    double h = 1e-7;
    for (int round = 0; round < 12; round++) {
      double[] here = distort(x, y);
      double du = u - here[0];
      double dv = v - here[1];
      if (Math.abs(du) + Math.abs(dv) < 1e-9) {
        return new double[] {x, y};
      }
      double[] right = distort(x + h, y);
      double[] below = distort(x, y + h);
      double ux = right[0] - here[0];
      double vx = right[1] - here[1];
      double uy = below[0] - here[0];
      double vy = below[1] - here[1];
      x += h * (du * vy - dv * uy) / (ux * vy - uy * vx);
      y += h * (dv * ux - du * vx) / (ux * vy - uy * vx);
    }
    return new double[] {Double.NaN, Double.NaN};
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Lens that && fisheye == that.fisheye && Arrays.equals(k, that.k);
  }

  @Override
  public int hashCode() {
    return 31 * Arrays.hashCode(k) + Boolean.hashCode(fisheye);
  }

  @Override
  public String toString() {
    return plain
        ? "pinhole"
        : (fisheye ? "fisheye" : "distortion") + Arrays.toString(coefficients());
  }
}
