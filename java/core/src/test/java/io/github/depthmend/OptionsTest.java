package io.github.depthmend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import io.github.depthmend.PaperModel.DataTerm;
import io.github.depthmend.PaperModel.SmoothnessTerm;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class OptionsTest {
  private static final Options ACCURATE = Options.of(Preset.ACCURATE);
  private static final Options PAPER = Options.of(Preset.PAPER);
  private static final PaperModel MODEL = PaperModel.printed();

  private static Arguments range(String name, double low, double high, DoubleFunction<?> set) {
    return arguments(name, low, high, set);
  }

  static Stream<Arguments> ranges() {
    return Stream.of(
        range("threads", 1, 1024, v -> PAPER.withThreads((int) v)),
        range("iterations", 1, 10000, v -> PAPER.withIterations((int) v)),
        range("solverTolerance", 1e-12, 0.99, PAPER::withSolverTolerance),
        range("maxFillDistance", 0, 1e9, PAPER::withMaxFillDistance),
        range("noise", 0, 1e30, ACCURATE::withNoise),
        range("smoothing", 0.01, 100, ACCURATE::withSmoothing),
        range("alpha", 0, 0.9999, MODEL::withAlpha),
        range("radius", 1, 8, v -> MODEL.withRadius((int) v)),
        range("sigmaSpace", 0.1, 1000, MODEL::withSigmaSpace),
        range("sigmaColor", 0.01, 1e4, MODEL::withSigmaColor),
        range("bandwidth", 0.01, 1e4, MODEL::withBandwidth),
        range("minBandwidth", 0.01, 1e4, MODEL::withMinBandwidth),
        range("bandwidthSmoothness", 0, 100, MODEL::withBandwidthSmoothness),
        range("bandwidthStep", 0, 100, MODEL::withBandwidthStep),
        range("depthRange", 1e-30, 1e30, MODEL::withDepthRange),
        range("convergence", 0, 255, MODEL::withConvergence),
        range("maxIterations", 1, 10000, v -> MODEL.withMaxIterations((int) v)));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("ranges")
  void aValueOutOfRangeNamesItsField(String name, double low, double high, DoubleFunction<?> set) {
    assertThat(set.apply(low)).isNotEqualTo(set.apply(high));
    for (double value : new double[] {low - 1, 2 * high, Double.NaN}) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> assertThat(set.apply(value)).isNull())
          .withMessageStartingWith(name + " is ")
          .withMessageContaining("must be from");
    }
  }

  @Test
  void noChangeUndoesAnother() {
    assertIndependent(
        ACCURATE,
        List.of(
            o -> o.withBackend(Backend.NATIVE),
            o -> o.withInstructionSet(InstructionSet.AVX2),
            o -> o.withThreads(3),
            o -> o.withIterations(4),
            o -> o.withSolverTolerance(0.5),
            o -> o.withMissingValues(MissingValues.standard().withMarkers(7)),
            o -> o.withQuantity(Quantity.DISPARITY),
            o -> o.withMaxFillDistance(5),
            o -> o.withNoise(6),
            o -> o.withNoiseModel(NoiseModel.CONSTANT),
            o -> o.withSmoothing(2),
            o -> o.withPaperModel(PaperModel.plainMrf())));
    assertIndependent(
        MODEL,
        List.of(
            m -> m.withAlpha(0.5),
            m -> m.withRadius(2),
            m -> m.withSigmaSpace(3),
            m -> m.withSigmaColor(4),
            m -> m.withBandwidth(5),
            m -> m.withMinBandwidth(2),
            m -> m.withAdaptiveBandwidth(false),
            m -> m.withBandwidthSmoothness(0.1),
            m -> m.withBandwidthStep(0.2),
            m -> m.withDataTerm(DataTerm.L2_PIXEL),
            m -> m.withSmoothnessTerm(SmoothnessTerm.L2),
            m -> m.withDepthRange(6),
            m -> m.withConvergence(7),
            m -> m.withMaxIterations(8)));
  }

  /** Each change shows in equality, and the order of the changes does not. */
  private static <T> void assertIndependent(T start, List<UnaryOperator<T>> changes) {
    List<T> seen = new ArrayList<>(List.of(start));
    T backwards = start;
    for (int i = 0; i < changes.size(); i++) {
      seen.add(changes.get(i).apply(seen.get(i)));
      backwards = changes.get(changes.size() - 1 - i).apply(backwards);
    }
    T forwards = seen.get(changes.size());
    assertThat(seen).doesNotHaveDuplicates();
    assertThat(backwards).isEqualTo(forwards).hasSameHashCodeAs(forwards);
  }

  static Stream<Arguments> contradictions() {
    return Stream.of(
        arguments("do not apply to the paper preset", PAPER.withNoise(1)),
        arguments("do not apply to the paper preset", PAPER.withSmoothing(2)),
        arguments("only to the paper preset", ACCURATE.withPaperModel(MODEL.withAlpha(0.5))),
        arguments("bandwidthStep is 0.5", PAPER.withPaperModel(MODEL.withBandwidthStep(1))),
        arguments(
            "only to the native back end",
            PAPER.withBackend(Backend.JAVA).withInstructionSet(InstructionSet.AVX2)),
        arguments(
            "not to disparity",
            ACCURATE.withQuantity(Quantity.DISPARITY).withNoiseModel(NoiseModel.QUADRATIC)));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("contradictions")
  void contradictionsAreRefusedAtCreation(String message, Options options) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> DepthRestorer.create(options))
        .withMessageContaining(message);
  }

  @Test
  void anotherProcessorsInstructionSetIsRefused() {
    InstructionSet foreign =
        Backends.instructionSets().contains(InstructionSet.NEON)
            ? InstructionSet.AVX2
            : InstructionSet.NEON;
    assertThatExceptionOfType(BackendUnavailableException.class)
        .isThrownBy(() -> DepthRestorer.create(PAPER.withInstructionSet(foreign)))
        .withMessageContaining("cannot run " + foreign);
  }

  @Test
  void missingValuesFollowTheirRule() {
    MissingValues standard = MissingValues.standard();
    assertThat(valid(standard)).containsExactly(1e-40f, 5f, 2047f);
    assertThat(valid(standard.withZeroValid())).containsExactly(0f, 1e-40f, 5f, 2047f);
    assertThat(valid(standard.withMarkers(2047).withMarkers(5))).containsExactly(1e-40f);
    assertThat(valid(standard.withValidRange(Double.NEGATIVE_INFINITY, 5).withMarkers(0)))
        .containsExactly(-1f, 1e-40f, 5f);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> standard.withValidRange(2, 1))
        .withMessageContaining("2 to 1");
  }

  private static Stream<Float> valid(MissingValues rule) {
    return Stream.of(
            Float.NaN, Float.NEGATIVE_INFINITY, -1f, 0f, 1e-40f, 5f, 2047f, Float.POSITIVE_INFINITY)
        .filter(sample -> !rule.isMissing(sample));
  }
}
