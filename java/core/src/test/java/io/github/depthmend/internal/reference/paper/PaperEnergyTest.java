package io.github.depthmend.internal.reference.paper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.github.depthmend.Backends;
import io.github.depthmend.Differences;
import io.github.depthmend.InstructionSet;
import io.github.depthmend.PaperModel;
import io.github.depthmend.PaperModel.DataTerm;
import io.github.depthmend.PaperModel.SmoothnessTerm;
import io.github.depthmend.Preset;
import io.github.depthmend.internal.jni.generated.Depthmend;
import io.github.depthmend.internal.reference.common.Grid;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** Both back ends against the energy itself, written out here without their helpers. */
@ParameterizedClass
@MethodSource("io.github.depthmend.PaperCases#variants")
class PaperEnergyTest {
  private static final int WIDTH = 13;
  private static final int HEIGHT = 11;

  private final PaperState state;

  PaperEnergyTest(PaperModel model) {
    state = new PaperState(WIDTH, HEIGHT, model, 3);
  }

  @Test
  void eachIterationLowersItAtAFixedBandwidth() {
    Arrays.fill(state.confidence.values, 1);
    Arrays.fill(state.bandwidth.values, state.model.bandwidth());
    PaperModel fixed = state.model.withAdaptiveBandwidth(false);
    Backends.of(Preset.PAPER)
        .forEach(
            backend -> {
              System.arraycopy(state.initial.values, 0, state.depth.values, 0, WIDTH * HEIGHT);
              double previous = energy();
              for (int iterations = 1; iterations <= 3; iterations++) {
                // Loose solves, so that even the quadratic variants have a way left to go.
                float[] result =
                    state.frame.restored(
                        backend
                            .getPayload()
                            .withPaperModel(fixed)
                            .withSolverTolerance(0.2)
                            .withIterations(iterations));
                System.arraycopy(
                    Differences.widen(result), 0, state.depth.values, 0, result.length);
                assertThat(energy()).as("%s, %d", backend, iterations).isLessThan(previous);
                previous = energy();
              }
            });
  }

  @Test
  void theBandwidthGradientMatchesFiniteDifferences() {
    assertDerivative(
        state.bandwidth,
        1,
        state.reference().bandwidthGradient,
        Depthmend.DEPTHMEND_STAGE_BANDWIDTH_GRADIENT);
  }

  @Test
  void theResidualIsHalfTheDescentInDepth() {
    assertDerivative(
        state.depth, -0.5, state.reference().residual, Depthmend.DEPTHMEND_STAGE_RESIDUAL);
  }

  private void assertDerivative(Grid variable, double factor, double[] reference, int stage) {
    double step = 1e-3;
    for (int i : new Random(4).ints(12, 0, WIDTH * HEIGHT).toArray()) {
      double value = variable.values[i];
      variable.values[i] = value + step;
      double above = energy();
      variable.values[i] = value - step;
      double expected = factor * (above - energy()) / (2 * step);
      variable.values[i] = value;
      assertThat(reference[i]).isCloseTo(expected, within(1e-4));
      for (InstructionSet set : Backends.instructionSets()) {
        assertThat(state.nativeStage(stage, set)[i]).isCloseTo(expected, within(5e-3));
      }
    }
  }

  /** Without the term in beta, which the diffusion descends. */
  private double energy() {
    PaperModel model = state.model;
    double alpha = model.alpha().orElseThrow();
    double[] depth = state.depth.values;
    double total = 0;
    for (int i = 0; i < depth.length; i++) {
      double lambda = state.bandwidth.values[i];
      for (int j = 0; j < depth.length; j++) {
        int dx = i % WIDTH - j % WIDTH;
        int dy = i / WIDTH - j / WIDTH;
        if (Math.max(Math.abs(dx), Math.abs(dy)) > model.radius()) {
          continue;
        }
        double omega = Math.exp(-(dx * dx + dy * dy) / (2 * Math.pow(model.sigmaSpace(), 2)));
        boolean patch = model.dataTerm() == DataTerm.ROBUST_PATCH;
        if (patch || i == j) {
          double misfit = norm(patch, depth[i] - state.initial.values[j], lambda);
          total += (1 - alpha) * omega * state.confidence.values[j] * misfit;
        }
        boolean robust = model.smoothnessTerm() == SmoothnessTerm.ROBUST;
        total += alpha * omega * likeness(i, j) * norm(robust, depth[i] - depth[j], lambda);
      }
    }
    return total;
  }

  private double likeness(int i, int j) {
    byte[] rgb = state.frame.rgb;
    double squares = 0;
    for (int c = 0; c < 3; c++) {
      squares += Math.pow((rgb[3 * i + c] & 0xff) - (rgb[3 * j + c] & 0xff), 2);
    }
    return Math.exp(-squares / (6 * Math.pow(state.model.sigmaColor(), 2)));
  }

  private static double norm(boolean robust, double x, double lambda) {
    double spread = 2 * lambda * lambda;
    return robust ? spread * (1 - Math.exp(-x * x / spread)) : x * x;
  }
}
