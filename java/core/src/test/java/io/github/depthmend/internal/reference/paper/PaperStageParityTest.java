package io.github.depthmend.internal.reference.paper;

import static io.github.depthmend.internal.jni.generated.Depthmend.DEPTHMEND_STAGE_BANDWIDTH_GRADIENT;
import static io.github.depthmend.internal.jni.generated.Depthmend.DEPTHMEND_STAGE_BANDWIDTH_STEP;
import static io.github.depthmend.internal.jni.generated.Depthmend.DEPTHMEND_STAGE_DATA_WEIGHT;
import static io.github.depthmend.internal.jni.generated.Depthmend.DEPTHMEND_STAGE_DIAGONAL;
import static io.github.depthmend.internal.jni.generated.Depthmend.DEPTHMEND_STAGE_EIGEN_SOLVE;
import static io.github.depthmend.internal.jni.generated.Depthmend.DEPTHMEND_STAGE_FUSED_SOLVE;
import static io.github.depthmend.internal.jni.generated.Depthmend.DEPTHMEND_STAGE_LINKS;
import static io.github.depthmend.internal.jni.generated.Depthmend.DEPTHMEND_STAGE_PRODUCT;
import static io.github.depthmend.internal.jni.generated.Depthmend.DEPTHMEND_STAGE_RESIDUAL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Named.named;

import io.github.depthmend.Backends;
import io.github.depthmend.InstructionSet;
import io.github.depthmend.PaperCases;
import io.github.depthmend.internal.reference.common.ConjugateGradient;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** Each native stage alone, on each instruction set, against the Java reference. */
@ParameterizedClass
@MethodSource("states")
class PaperStageParityTest {
  /** The rounding of a link to half precision, with room for that of its exponent. */
  private static final double HALF = 0x1p-11 + 2e-5;

  /** The error of a sum of floats with an approximate exponential. */
  private static final double SINGLE = 2e-5;

  private final PaperState state;
  private final PaperSystem expected;

  PaperStageParityTest(PaperState state) {
    this.state = state;
    expected = state.reference();
  }

  static Stream<Named<PaperState>> states() {
    Stream<Named<PaperState>> shapes =
        Stream.of(new int[][] {{1, 1}, {37, 1}, {1, 35}, {3, 2}, {16, 17}, {131, 6}})
            .map(
                size ->
                    named(
                        size[0] + " x " + size[1],
                        new PaperState(size[0], size[1], PaperCases.PRINTED, 1)));
    return Stream.concat(
        shapes,
        Stream.concat(PaperCases.variants(), PaperCases.extremes())
            .map(model -> named(model.getName(), new PaperState(17, 10, model.getPayload(), 2))));
  }

  @Test
  void weights() {
    double[] links = Arrays.stream(expected.links).flatMapToDouble(Arrays::stream).toArray();
    assertStage(DEPTHMEND_STAGE_LINKS, links, i -> HALF * links[i] + 1e-8);
    assertStage(
        DEPTHMEND_STAGE_DATA_WEIGHT, expected.dataWeight, i -> SINGLE * expected.dataWeight[i]);
    assertStage(DEPTHMEND_STAGE_DIAGONAL, expected.diagonal, i -> SINGLE * expected.diagonal[i]);
    assertStage(
        DEPTHMEND_STAGE_RESIDUAL,
        expected.residual,
        i -> SINGLE * (expected.diagonal[i] + Math.abs(expected.residual[i])));
  }

  @Test
  void product() {
    double[] vector = state.vector.values;
    assertStage(
        DEPTHMEND_STAGE_PRODUCT,
        expected.multiply(vector),
        i -> HALF * expected.diagonal[i] * (1 + Math.abs(vector[i])) + 1e-6);
  }

  @Test
  void solve() {
    double[] change = new double[expected.residual.length];
    ConjugateGradient.solve(
        expected::multiply, expected.diagonal, expected.residual, change, 1e-12);
    double largest = Arrays.stream(change).map(Math::abs).max().orElseThrow();
    assertStage(DEPTHMEND_STAGE_FUSED_SOLVE, change, i -> HALF * largest + 1e-6);
    assertStage(DEPTHMEND_STAGE_EIGEN_SOLVE, change, i -> HALF * largest + 1e-6);
  }

  @Test
  void bandwidth() {
    double[] lambda = state.bandwidth.values;
    double windowSum = expected.windowSum();
    assertStage(
        DEPTHMEND_STAGE_BANDWIDTH_GRADIENT,
        expected.bandwidthGradient,
        i -> SINGLE * lambda[i] * windowSum);
    assertStage(
        DEPTHMEND_STAGE_BANDWIDTH_STEP,
        PaperMethod.stepBandwidth(
                state.bandwidth, expected, Backends.methodOptions(state.options).paperModel())
            .values,
        i -> SINGLE * lambda[i] * state.model.bandwidthStep());
  }

  private void assertStage(int stage, double[] reference, IntToDoubleFunction tolerance) {
    for (InstructionSet set : Backends.instructionSets()) {
      double[] actual = state.nativeStage(stage, set);
      assertThat(actual.length).isEqualTo(reference.length);
      for (int i = 0; i < actual.length; i++) {
        // An assertion for each value would take minutes under emulation.
        if (!(Math.abs(actual[i] - reference[i]) <= tolerance.applyAsDouble(i))) {
          assertThat(actual[i])
              .as("value %d of stage %d on %s", i, stage, set)
              .isCloseTo(reference[i], within(tolerance.applyAsDouble(i)));
        }
      }
    }
  }
}
