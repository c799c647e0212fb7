package io.github.depthmend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Each documented range works at its ends. */
class RangeEndsTest {
  private static final TestFrame FRAME = TestFrame.of(16, 12, 32, 24);
  private static final Options PAPER = Options.of(Preset.PAPER).withIterations(2);

  static Stream<Options> ends() {
    PaperModel model = PaperModel.printed();
    Stream<Options> learned =
        Stream.of(Preset.ACCURATE, Preset.FAST)
            .map(Options::of)
            .flatMap(
                base ->
                    Stream.of(
                        base.withNoise(0),
                        base.withNoise(1e15),
                        base.withNoise(1e30),
                        base.withSmoothing(0.01),
                        base.withSmoothing(100),
                        base.withSolverTolerance(0.99),
                        base.withSolverTolerance(1e-12)));
    Stream<PaperModel> models =
        Stream.of(
            model.withDepthRange(1e-30),
            model.withDepthRange(1e-7),
            model.withDepthRange(1e30),
            model.withAlpha(0),
            model.withAlpha(0.9999),
            model.withSigmaSpace(0.1),
            model.withSigmaSpace(1000),
            model.withSigmaColor(0.01),
            model.withSigmaColor(1e4),
            model.withBandwidth(0.01),
            model.withBandwidth(1e4),
            model.withMinBandwidth(0.01),
            model.withMinBandwidth(1e4),
            model.withBandwidthStep(100).withBandwidthSmoothness(0),
            model.withBandwidthStep(0).withBandwidthSmoothness(100));
    return Stream.concat(learned, models.map(PAPER::withPaperModel));
  }

  @ParameterizedTest
  @MethodSource("ends")
  void bothBackEndsGiveTheSameSaneDepth(Options options) {
    float[] actual = FRAME.restored(options.withBackend(Backend.NATIVE));
    assertThat(
            Differences.between(actual, FRAME.restored(options.withBackend(Backend.JAVA))).mean())
        .isLessThan(0.5);
    assertThat(Arrays.stream(Differences.widen(actual)))
        .allMatch(depth -> depth > 30 && depth < 200);
  }

  @Test
  void aHugeNoiseStillSmooths() {
    float[] result =
        FRAME
            .edit((x, y, sample) -> 100 + (x + y) % 2 * 8)
            .restored(Options.of(Preset.ACCURATE).withNoise(1e15));
    assertThat(Arrays.stream(Differences.widen(result)))
        .allMatch(depth -> Math.abs(depth - 104) < 3);
  }

  @Test
  void aTinyDepthRangeKeepsTheSamples() {
    float[] result =
        TestFrame.of(8, 8, 8, 8)
            .edit((x, y, sample) -> x < 4 ? 1000 : 2000)
            .restored(PAPER.withPaperModel(PaperModel.printed().withDepthRange(1e-7)));
    assertThat(Arrays.copyOf(result, 8))
        .containsExactly(
            new float[] {1000, 1000, 1000, 1000, 2000, 2000, 2000, 2000}, within(0.1f));
  }

  @Test
  void bothSolversAgree() {
    assertThat(
            Differences.between(
                    FRAME.restored(PAPER.withSolver(Solver.FUSED)), FRAME.restored(PAPER))
                .max())
        .isLessThan(0.01);
  }
}
