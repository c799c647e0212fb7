package io.github.depthmend.internal.reference.learned;

import io.github.depthmend.internal.reference.common.Grid;
import java.util.Arrays;

/**
 * Each cell's least-squares plane or quadric through all cells that its links reach. The moments of
 * the fit are swept along rows, columns and rows, and are always about the cell that holds them.
 */
final class LinkedFit {
  /** From a cell's level to the fit, and the fit's slopes there. */
  record Candidate(Grid way, Grid across, Grid down) {}

  // Of the terms 1, x, y, xx, xy and yy.
  private static final int[] POWER_OF_X = {0, 1, 0, 2, 1, 0};
  private static final int[] POWER_OF_Y = {0, 0, 1, 0, 1, 2};
  private static final double[] RIDGES = {0, 0.003, 0.003, 0.02, 0.02, 0.02};

  private static final int[][] BINOMIALS = {{1}, {1, 1}, {1, 2, 1}, {1, 3, 3, 1}, {1, 4, 6, 4, 1}};

  /** The powers of x and of y that a cell keeps sums for. */
  private static final int POWERS = 5;

  /** Where the sums of weight times level start, after those of the weight. */
  private static final int LEVELS = POWERS * POWERS;

  private final Grid levels;
  private final int degree;
  private final double[][] moments;

  /** The links lead to the cell on the right, and to the one below. */
  LinkedFit(Grid levels, Grid weights, Grid across, Grid down, int degree) {
    this.levels = levels;
    this.degree = degree;
    double[][] own = new double[levels.values.length][2 * LEVELS];
    for (int cell = 0; cell < own.length; cell++) {
      own[cell][0] = weights.values[cell];
    }
    moments = swept(swept(swept(own, across, true), down, false), across, true);
  }

  Grid totalWeight() {
    return levels.withEach(cell -> moments[cell][0]);
  }

  Candidate plane() {
    return candidate(3);
  }

  Candidate quadric() {
    return candidate(6);
  }

  private Candidate candidate(int terms) {
    double[][] fits = Arrays.stream(moments).map(m -> solved(m, terms)).toArray(double[][]::new);
    return new Candidate(
        levels.withEach(cell -> fits[cell][0]),
        levels.withEach(cell -> fits[cell][1]),
        levels.withEach(cell -> fits[cell][2]));
  }

  private double[][] swept(double[][] in, Grid links, boolean rows) {
    double[][] out = Arrays.stream(in).map(double[]::clone).toArray(double[][]::new);
    int length = rows ? levels.width : levels.height;
    int stride = rows ? 1 : levels.width;
    for (int line = 0; line < in.length / length; line++) {
      int first = rows ? line * length : line;
      for (int step : new int[] {1, -1}) {
        double[] carried = new double[2 * LEVELS];
        int from = step > 0 ? first : first + (length - 1) * stride;
        for (int left = length - 1; left > 0; left--, from += step * stride) {
          int to = from + step * stride;
          add(carried, in[from]);
          carried =
              moved(
                  carried,
                  rows,
                  step,
                  levels.values[to] - levels.values[from],
                  links.values[Math.min(from, to)]);
          add(out[to], carried);
        }
      }
    }
    return out;
  }

  private static void add(double[] sums, double[] more) {
    for (int i = 0; i < sums.length; i++) {
      sums[i] += more[i];
    }
  }

  /** About the cell one step further, whose level is {@code rise} higher, and faded by the link. */
  private double[] moved(double[] sums, boolean inX, int step, double rise, double link) {
    double[] result = new double[sums.length];
    for (int i = 0; i <= 2 * degree; i++) {
      for (int j = 0; i + j <= 2 * degree; j++) {
        int power = inX ? i : j;
        for (int k = 0; k <= power; k++) {
          int from = inX ? at(i - k, j) : at(i, j - k);
          double factor = link * BINOMIALS[power][k] * (k % 2 == 0 ? 1 : -step);
          result[at(i, j)] += factor * sums[from];
          if (i + j <= degree) {
            result[LEVELS + at(i, j)] += factor * (sums[LEVELS + from] - rise * sums[from]);
          }
        }
      }
    }
    return result;
  }

  private static int at(int powerOfX, int powerOfY) {
    return powerOfX * POWERS + powerOfY;
  }

  /** By elimination, with the least pivots that the native core's floats can tell from 0. */
  private static double[] solved(double[] sums, int terms) {
    double[][] matrix = new double[terms][terms];
    double[] right = new double[terms];
    for (int a = 0; a < terms; a++) {
      right[a] = sums[LEVELS + at(POWER_OF_X[a], POWER_OF_Y[a])];
      for (int b = 0; b < terms; b++) {
        matrix[a][b] = sums[at(POWER_OF_X[a] + POWER_OF_X[b], POWER_OF_Y[a] + POWER_OF_Y[b])];
      }
    }
    for (int a = 0; a < terms; a++) {
      double least = 1e-5 * sums[at(2 * POWER_OF_X[a], 2 * POWER_OF_Y[a])];
      matrix[a][a] = Math.max(matrix[a][a], least) + RIDGES[a] * sums[0];
      for (int b = a + 1; b < terms; b++) {
        double factor = matrix[b][a] / matrix[a][a];
        right[b] -= factor * right[a];
        for (int c = a + 1; c < terms; c++) {
          matrix[b][c] -= factor * matrix[a][c];
        }
      }
    }
    for (int a = terms - 1; a >= 0; a--) {
      for (int b = a + 1; b < terms; b++) {
        right[a] -= matrix[a][b] * right[b];
      }
      right[a] /= matrix[a][a];
    }
    return right;
  }
}
