package io.github.depthmend;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.depthmend.PaperModel.DataTerm;
import io.github.depthmend.PaperModel.SmoothnessTerm;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** What must hold of the paper preset, on every back end. */
@ParameterizedClass
@MethodSource("backends")
class PaperPropertiesTest {
  private static final PaperModel PRINTED = PaperCases.PRINTED;
  private static final TestFrame FRAME = TestFrame.of(10, 10, 30, 30);

  private final Options converging;
  private final Options options;

  PaperPropertiesTest(Options backend) {
    converging = backend.withPaperModel(PRINTED);
    options = converging.withIterations(3);
  }

  static Stream<Named<Options>> backends() {
    return Backends.of(Preset.PAPER);
  }

  @Test
  void removesMostOfTheNoise() {
    TestFrame frame = TestFrame.of(30, 30, 30, 30);
    double before = Differences.between(frame.samples, frame.truth()).mean();
    assertThat(Differences.between(frame.restored(options), frame.truth()).mean())
        .isLessThan(before / 2);
  }

  @Test
  void aConstantStaysConstantAcrossHoles() {
    float[] result = FRAME.edit((x, y, sample) -> 123.25).withHoles().restored(options);
    float[] constant = new float[result.length];
    Arrays.fill(constant, 123.25f);
    assertThat(Differences.between(result, constant).max()).isLessThan(1e-4);
  }

  @Test
  void flipsCommuteWithRestoration() {
    TestFrame frame = TestFrame.of(11, 9, 28, 23).withHoles();
    Options tight = options.withSolverTolerance(1e-6);
    float[] result = frame.restored(tight);
    for (boolean across : new boolean[] {true, false}) {
      float[] back = TestFrame.flip(frame.flip(across).restored(tight), frame.width, across);
      assertThat(Differences.between(back, result).max()).isLessThan(0.005);
    }
  }

  @Test
  void staysWithinTheRangeOfTheStart() {
    TestFrame frame = TestFrame.of(24, 24, 24, 24);
    var range = Arrays.stream(Differences.widen(frame.samples)).summaryStatistics();
    assertThat(Arrays.stream(Differences.widen(frame.restored(options))))
        .allMatch(value -> value >= range.getMin() && value <= range.getMax());
  }

  @Test
  void theUnitsDoNotMatter() {
    Options ownRange = options.withPaperModel(PaperModel.printed()).withSolverTolerance(1e-5);
    float[] expected = FRAME.restored(ownRange);
    for (double unit : new double[] {1e-30, 0.001, 257, 1e30}) {
      float[] scaled = FRAME.edit((x, y, sample) -> sample * unit).restored(ownRange);
      double[] back = Arrays.stream(Differences.widen(scaled)).map(v -> v / unit).toArray();
      assertThat(Differences.between(expected, back).mean()).isLessThan(0.001);
    }
  }

  @Test
  void wildSamplesNeitherSetTheScaleNorSpread() {
    TestFrame frame = TestFrame.of(30, 30, 30, 30);
    // A stated range keeps them from being set aside as a far plane.
    Options ownRange =
        options
            .withPaperModel(PaperModel.printed())
            .withMissingValues(MissingValues.standard().withValidRange(1, 3.1e38));
    float[] far = frame.edit((x, y, sample) -> y == 0 ? 1000 : sample).restored(ownRange);
    float[] wild = frame.edit((x, y, sample) -> y == 0 ? 3e38 : sample).restored(ownRange);
    Arrays.fill(far, 0, frame.width, 0);
    Arrays.fill(wild, 0, frame.width, 0);
    assertThat(Differences.between(wild, far).max()).isLessThan(1e-3);
    assertThat(Differences.between(wild, frame.truth()).percentile(75)).isLessThan(3);
  }

  @Test
  void overshootAtATallEdgeLeavesDepthPositive() {
    float[] result = FRAME.edit((x, y, sample) -> x < 5 ? 2 : 250).restored(options);
    assertThat(Arrays.stream(Differences.widen(result)).min().orElseThrow()).isPositive();
  }

  @Test
  void theBandwidthFallsAtEdges() {
    DepthMap bandwidth = FRAME.restore(options).bandwidth();
    assertThat(bandwidth.get(27, 3)).isBetween(6f, 7f);
    assertThat(bandwidth.get(18, 16)).isBetween(1f, 3f);
    assertThat(
            FRAME
                .restore(options.withPaperModel(PRINTED.withAdaptiveBandwidth(false)))
                .bandwidth()
                .toFloatArray())
        .containsOnly(7);
  }

  @Test
  void eachOptionChangesTheOutput() {
    float[] printed = FRAME.restored(options);
    Stream<Options> models =
        Stream.of(
                PRINTED.withAlpha(0.5),
                PRINTED.withRadius(3),
                PRINTED.withSigmaSpace(2),
                PRINTED.withSigmaColor(20),
                PRINTED.withBandwidth(12),
                PRINTED.withMinBandwidth(5),
                PRINTED.withAdaptiveBandwidth(false),
                PRINTED.withBandwidthSmoothness(0),
                PRINTED.withBandwidthStep(0.1),
                PRINTED.withDataTerm(DataTerm.L2_PIXEL),
                PRINTED.withSmoothnessTerm(SmoothnessTerm.L2),
                PRINTED.withDepthRange(500))
            .map(options::withPaperModel);
    Stream<Options> others = Stream.of(options.withIterations(2), options.withSolverTolerance(0.5));
    assertThat(Stream.concat(models, others))
        .allSatisfy(
            changed ->
                assertThat(Differences.between(FRAME.restored(changed), printed).mean())
                    .isGreaterThan(0.005));
  }

  @Test
  void alphaFollowsTheRatio() {
    double[][] alphaAtRatio = {
      {1, 0.8}, {2, 0.7}, {3, 0.72925}, {4, 0.75}, {8, 0.8}, {16, 0.9}, {20, 0.9}
    };
    for (double[] pair : alphaAtRatio) {
      int ratio = (int) pair[0];
      TestFrame frame = TestFrame.of(4, 1, 4 * ratio, ratio).edit((x, y, sample) -> 100 + x * x);
      Options once = options.withIterations(1).withSolverTolerance(1e-5);
      float[] given = frame.restored(once.withPaperModel(PRINTED.withAlpha(pair[1])));
      assertThat(Differences.between(frame.restored(once), given).max()).isLessThan(1e-4);
    }
  }

  @Test
  void saysWhyItStopped() {
    List<Summary> summaries =
        Stream.of(
                options.withPaperModel(PRINTED.withConvergence(255)),
                converging.withPaperModel(PRINTED.withConvergence(255)),
                converging.withPaperModel(PRINTED.withConvergence(0).withMaxIterations(2)))
            .map(each -> FRAME.restore(each).summary())
            .toList();
    assertThat(summaries).map(Summary::iterations).containsExactly(3, 1, 2);
    assertThat(summaries)
        .map(Summary::stopReason)
        .containsExactly(StopReason.COMPLETED, StopReason.CONVERGED, StopReason.ITERATION_LIMIT);
  }
}
