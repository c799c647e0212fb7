package io.github.depthmend.internal.reference.paper;

import io.github.depthmend.internal.PaperOptions;
import io.github.depthmend.internal.Problem;
import io.github.depthmend.internal.reference.common.Grid;
import io.github.depthmend.internal.reference.common.Offset;
import java.util.Arrays;
import java.util.List;

/**
 * What one iteration takes from the depth D and the bandwidth λ that it starts with: the linear
 * system for the change δ of D, and the gradient of the energy in λ. With the symbols of
 * docs/paper.md, the system is
 *
 * <pre>
 * a_i δ_i + Σ w_ij (δ_i − δ_j) = r_i
 * </pre>
 */
final class PaperSystem {
  /** ε keeps the system regular where all of a pixel's weights vanish. */
  private static final double EPSILON = 1e-4;

  /** a_i = ε + (1−α) Σ ω_ij c_j d_ij. */
  final double[] dataWeight;

  /** w_ij = α ωᶜ_ij (s_ij + s_ji), by offset within the half patch and then by pixel. */
  final double[][] links;

  /** a_i + Σ w_ij. */
  final double[] diagonal;

  /** r_i = (1−α) Σ ω_ij c_j d_ij (D⁰_j − D_i) + Σ w_ij (D_j − D_i). */
  final double[] residual;

  /** g_i = (1−α) Σ ω_ij c_j h + α Σ ωᶜ_ij h. */
  final double[] bandwidthGradient;

  private final Problem problem;
  private final PaperOptions model;
  private final double alpha;
  private final List<Offset> halfPatch;

  PaperSystem(Problem problem) {
    this.problem = problem;
    model = problem.options().paperModel();
    alpha = model.alpha().orElse(printedAlpha((double) problem.width() / problem.depthWidth()));
    halfPatch = Offset.halfPatch(model.radius());
    int pixels = problem.width() * problem.height();
    dataWeight = new double[pixels];
    links = new double[halfPatch.size()][pixels];
    diagonal = new double[pixels];
    residual = new double[pixels];
    bandwidthGradient = new double[pixels];
  }

  /** The paper's values at 1, 2, 4, 8 and 16×, interpolated in the logarithm of the ratio. */
  private static double printedAlpha(double ratio) {
    double[] alphas = {0.8, 0.7, 0.75, 0.8, 0.9};
    double octave = Math.min(4, Math.log(ratio) / Math.log(2));
    int below = Math.min(3, (int) octave);
    return alphas[below] + (octave - below) * (alphas[below + 1] - alphas[below]);
  }

  /** {@code checkpoint} runs now and then, and may throw to cancel. */
  void assemble(PaperStart start, Grid depth, Grid bandwidth, Runnable checkpoint) {
    Arrays.fill(dataWeight, EPSILON);
    Arrays.fill(residual, 0);
    Arrays.fill(bandwidthGradient, 0);
    for (Offset offset : Offset.patch(model.robustData() ? model.radius() : 0)) {
      addData(offset, start, depth.values, bandwidth.values);
      checkpoint.run();
    }
    System.arraycopy(dataWeight, 0, diagonal, 0, diagonal.length);
    for (int k = 0; k < links.length; k++) {
      addLinks(halfPatch.get(k), links[k], depth.values, bandwidth.values);
      checkpoint.run();
    }
  }

  private void addData(Offset offset, PaperStart start, double[] depth, double[] lambda) {
    boolean robust = model.robustData();
    double omega = spatialWeight(offset);
    forEachPair(
        offset,
        (i, j) -> {
          double weight = (1 - alpha) * omega * start.confidence().values[j];
          double difference = start.depth().values[j] - depth[i];
          double t = robust ? exponent(difference, lambda[i]) : 0;
          double d = Math.exp(-t);
          dataWeight[i] += weight * d;
          residual[i] += weight * d * difference;
          bandwidthGradient[i] += weight * h(lambda[i], t, d);
        });
  }

  private void addLinks(Offset offset, double[] w, double[] depth, double[] lambda) {
    boolean robust = model.robustSmoothness();
    double omega = spatialWeight(offset);
    forEachPair(
        offset,
        (i, j) -> {
          double weight = alpha * omega * colorWeight(i, j);
          double difference = depth[j] - depth[i];
          double ti = robust ? exponent(difference, lambda[i]) : 0;
          double tj = robust ? exponent(difference, lambda[j]) : 0;
          double sij = Math.exp(-ti);
          double sji = Math.exp(-tj);
          w[i] = weight * (sij + sji);
          diagonal[i] += w[i];
          diagonal[j] += w[i];
          residual[i] += w[i] * difference;
          residual[j] -= w[i] * difference;
          bandwidthGradient[i] += weight * h(lambda[i], ti, sij);
          bandwidthGradient[j] += weight * h(lambda[j], tj, sji);
        });
  }

  /** The left-hand side at δ = v. */
  double[] multiply(double[] v) {
    double[] product = new double[v.length];
    Arrays.setAll(product, i -> dataWeight[i] * v[i]);
    for (int k = 0; k < links.length; k++) {
      double[] w = links[k];
      forEachPair(
          halfPatch.get(k),
          (i, j) -> {
            product[i] += w[i] * (v[i] - v[j]);
            product[j] += w[i] * (v[j] - v[i]);
          });
    }
    return product;
  }

  /** Σω over a whole patch. */
  double windowSum() {
    return Offset.patch(model.radius()).stream().mapToDouble(this::spatialWeight).sum();
  }

  private void forEachPair(Offset offset, Offset.PairAction action) {
    offset.forEachPair(problem.width(), problem.height(), action);
  }

  private double spatialWeight(Offset offset) {
    return Math.exp(-exponent(Math.hypot(offset.dx(), offset.dy()), model.sigmaSpace()));
  }

  private double colorWeight(int i, int j) {
    double squares = 0;
    for (int channel = 0; channel < 3; channel++) {
      double difference = problem.color(i, channel) - problem.color(j, channel);
      squares += difference * difference;
    }
    return Math.exp(-squares / (6 * model.sigmaColor() * model.sigmaColor()));
  }

  private static double exponent(double difference, double width) {
    return difference * difference / (2 * width * width);
  }

  /** The robust norm's derivative in λ; {@code decay} is exp(−t). */
  private static double h(double lambda, double t, double decay) {
    return 4 * lambda * (1 - decay - t * decay);
  }
}
