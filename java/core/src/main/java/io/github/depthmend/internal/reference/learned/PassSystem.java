package io.github.depthmend.internal.reference.learned;

import io.github.depthmend.internal.reference.common.ConjugateGradient;
import io.github.depthmend.internal.reference.common.Grid;
import io.github.depthmend.internal.reference.common.Offset;
import java.util.Arrays;
import java.util.List;

/**
 * A pass's linear system, and the two ways to solve it.
 *
 * @param links from 0 to 1, to the next pixel along each axis
 * @param rises the change of depth that each link expects
 */
record PassSystem(Grid targets, Grid trust, List<Grid> links, List<Grid> rises, int rounds) {
  /** The native back end's floats could not hold the trust beside a stronger link's weight. */
  private static final double STRONGEST_LINK = 0.99;

  /** The solution, and the local mean of the trust. */
  record Swept(Grid depth, Grid meanTrust) {}

  /** Each round sweeps the rows and then the columns, with the squares of the last one's links. */
  Swept sweep() {
    Grid sums = targets.combine(trust, (target, weight) -> target * weight);
    Grid weights = trust.map(weight -> weight);
    int width = sums.width;
    for (int round = 0; round < rounds; round++) {
      double power = 1 << round;
      Grid across = links.get(0).map(link -> Math.pow(link, power));
      for (int y = 0; y < sums.height; y++) {
        sweepLine(sums, weights, across, rises.get(0), y * width, 1, width);
      }
      Grid down = links.get(1).map(link -> Math.pow(link, power));
      for (int x = 0; x < width; x++) {
        sweepLine(sums, weights, down, rises.get(1), x, width, sums.height);
      }
    }
    return new Swept(sums.combine(weights, (sum, weight) -> sum / weight), weights);
  }

  /** Each pixel gathers the others' sums, moved by the rises and faded by the links between. */
  private static void sweepLine(
      Grid sums, Grid weights, Grid links, Grid rises, int first, int stride, int length) {
    double[] gatheredSum = new double[length];
    double[] gatheredWeight = new double[length];
    double[] gatheredCount = new double[length];
    for (int way : new int[] {1, -1}) {
      double sum = 0;
      double weight = 0;
      double count = 0;
      for (int to = way > 0 ? 1 : length - 2; to >= 0 && to < length; to += way) {
        int from = first + (to - way) * stride;
        int link = first + Math.min(to, to - way) * stride;
        weight = links.values[link] * (weight + weights.values[from]);
        sum = links.values[link] * (sum + sums.values[from]) + way * rises.values[link] * weight;
        count = links.values[link] * (count + 1);
        gatheredSum[to] += sum;
        gatheredWeight[to] += weight;
        gatheredCount[to] += count;
      }
    }
    for (int i = 0, pixel = first; i < length; i++, pixel += stride) {
      sums.values[pixel] = (sums.values[pixel] + gatheredSum[i]) / (1 + gatheredCount[i]);
      weights.values[pixel] = (weights.values[pixel] + gatheredWeight[i]) / (1 + gatheredCount[i]);
    }
  }

  /** Takes the swept depth on by conjugate gradients, in place, and returns the steps. */
  int refine(Swept swept, double tolerance, Runnable checkpoint) {
    double[] depth = swept.depth.values;
    double[] mean = swept.meanTrust.values;
    double[] diagonal = trust.values.clone();
    double[] residual = new double[depth.length];
    Arrays.setAll(residual, i -> trust.values[i] * (targets.values[i] - depth[i]));
    double[][] weights = new double[2][depth.length];
    for (int axis = 0; axis < 2; axis++) {
      double[] weight = weights[axis];
      double[] link = links.get(axis).values;
      double[] rise = rises.get(axis).values;
      forEachPair(
          axis,
          (i, j) -> {
            weight[i] = stiffness(link[i]) * Math.min(mean[i], mean[j]);
            double flow = weight[i] * (depth[j] - depth[i] - rise[i]);
            diagonal[i] += weight[i];
            diagonal[j] += weight[i];
            residual[i] += flow;
            residual[j] -= flow;
          });
    }
    return ConjugateGradient.solve(
        vector -> {
          checkpoint.run();
          return multiply(weights, vector);
        },
        diagonal,
        residual,
        depth,
        tolerance);
  }

  /**
   * Along an even line, a sweep with links a solves for weights of a / (1 − a)² times the trust.
   */
  private double stiffness(double link) {
    double total = 0;
    for (int round = 0; round < rounds; round++) {
      double fade = Math.pow(Math.min(link, STRONGEST_LINK), 1 << round);
      total += fade / ((1 - fade) * (1 - fade));
    }
    return total;
  }

  private double[] multiply(double[][] weights, double[] vector) {
    double[] product = new double[vector.length];
    Arrays.setAll(product, i -> trust.values[i] * vector[i]);
    for (int axis = 0; axis < 2; axis++) {
      double[] weight = weights[axis];
      forEachPair(
          axis,
          (i, j) -> {
            product[i] += weight[i] * (vector[i] - vector[j]);
            product[j] += weight[i] * (vector[j] - vector[i]);
          });
    }
    return product;
  }

  private void forEachPair(int axis, Offset.PairAction action) {
    PassInputs.AXES.get(axis).forEachPair(trust.width, trust.height, action);
  }
}
