package io.github.depthmend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What holds for the learned presets, whatever their models are. */
@ParameterizedClass
@EnumSource(names = {"ACCURATE", "FAST"})
class LearnedPropertiesTest {
  private static final TestFrame FRAME = TestFrame.of(40, 30, 160, 120);

  private final Options defaults;

  LearnedPropertiesTest(Preset preset) {
    defaults = Options.of(preset).withBackend(Backend.NATIVE);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, 1.2, 2, 3, 3.1, 5.5, 7.5, 16, 32})
  void removesMostOfTheNoiseAtAnyRatio(double ratio) {
    TestFrame frame = TestFrame.of(30, 20, (int) (30 * ratio), (int) (20 * ratio));
    double errorOfTheSamples = 4 * Math.sqrt(2 / Math.PI);
    assertThat(Differences.between(frame.restored(defaults), frame.truth()).mean())
        .isLessThan(errorOfTheSamples / 2);
  }

  @Test
  void reportsTheNoise() {
    Summary summary = TestFrame.of(120, 90, 120, 90).withHoles().restore(defaults).summary();
    assertThat(summary.noise().orElseThrow()).isCloseTo(4, withinPercentage(10));
    assertThat(summary.noiseModel()).contains(NoiseModel.CONSTANT);
  }

  @Test
  void aConstantStaysConstantAcrossHoles() {
    float[] result = FRAME.edit((x, y, sample) -> 1234.5).withHoles().restored(defaults);
    assertThat(result).containsOnly(1234.5f);
  }

  @Test
  void cleanSamplesAtTheGuidesSizeAreKept() {
    TestFrame noisy = TestFrame.of(80, 60, 80, 60);
    float[] truth = noisy.truth();
    TestFrame clean = noisy.edit((x, y, sample) -> truth[80 * y + x]);
    assertThat(Differences.between(clean.restored(defaults), truth).max()).isLessThan(0.05);
  }

  /** A network is not symmetric, so the pixels differ. */
  @Test
  void aMirroredFrameIsRestoredAsWell() {
    TestFrame frame = TestFrame.of(73, 57, 292, 228).withHoles();
    double error = Differences.between(frame.restored(defaults), frame.truth()).mean();
    for (boolean across : new boolean[] {true, false}) {
      float[] back = TestFrame.flip(frame.flip(across).restored(defaults), frame.width, across);
      assertThat(Differences.between(back, frame.truth()).mean())
          .isCloseTo(error, withinPercentage(15));
    }
  }

  @Test
  void theTypeAndTheUnitsDoNotMatter() {
    TestFrame frame = FRAME.edit((x, y, sample) -> Math.rint(sample));
    byte[] bytes = new byte[frame.samples.length];
    short[] shorts = new short[bytes.length];
    for (int i = 0; i < bytes.length; i++) {
      bytes[i] = (byte) frame.samples[i];
      shorts[i] = (short) (257 * frame.samples[i]);
    }
    float[] expected = frame.restored(defaults);
    assertScaled(DepthMap.ofUnsigned8(40, 30, bytes), 1, expected);
    assertScaled(DepthMap.ofUnsigned16(40, 30, shorts), 257, expected);
    for (double scale : new double[] {1e-30, 1 / 255.0, 1e30}) {
      assertScaled(frame.edit((x, y, sample) -> sample * scale).depth(), scale, expected);
    }
  }

  private void assertScaled(DepthMap depth, double scale, float[] expected) {
    float[] result = TestFrame.restore(defaults, depth, FRAME.guide()).depth().toFloatArray();
    double[] back = IntStream.range(0, result.length).mapToDouble(i -> result[i] / scale).toArray();
    assertThat(Differences.between(expected, back).mean()).isLessThan(0.002);
  }

  @Test
  void eachOptionChangesTheOutput() {
    TestFrame frame = FRAME.withHoles();
    float[] standard = frame.restored(defaults);
    Stream.of(
            defaults.withNoise(1),
            defaults.withNoiseModel(NoiseModel.QUADRATIC),
            defaults.withSmoothing(2),
            defaults.withIterations(6),
            defaults.withSolverTolerance(1e-3))
        .forEach(
            options ->
                assertThat(Differences.between(frame.restored(options), standard).max())
                    .as(options.toString())
                    .isGreaterThan(0.01));
  }

  @Test
  void moreSmoothingLeavesLessNoise() {
    TestFrame flat = TestFrame.of(60, 60, 120, 120);
    Random random = new Random(4);
    flat = flat.edit((x, y, sample) -> 100 + 4 * random.nextGaussian());
    double[] truth = IntStream.range(0, 120 * 120).mapToDouble(i -> 100).toArray();
    double previous = Double.POSITIVE_INFINITY;
    for (double smoothing : new double[] {0.1, 0.4, 1, 3}) {
      double left =
          Differences.between(flat.restored(defaults.withSmoothing(smoothing)), truth).mean();
      assertThat(left).as("at %s", smoothing).isLessThan(previous);
      previous = left;
    }
  }

  @Test
  void anyValuesGiveAFiniteResultWithinTheirRange() {
    float[] extremes = {Float.MIN_NORMAL, 1e-20f, 1, 3, 65535, 1e20f, Float.MAX_VALUE, 0};
    Random random = new Random(6);
    for (int trial = 0; trial < 200; trial++) {
      int columns = 1 + random.nextInt(20);
      int rows = 1 + random.nextInt(20);
      int ratio = 1 + random.nextInt(5);
      float[] some = {1, extremes[random.nextInt(8)], extremes[random.nextInt(8)]};
      TestFrame frame =
          TestFrame.of(columns, rows, columns * ratio, rows * ratio)
              .edit((x, y, sample) -> some[x + y == 0 ? 0 : random.nextInt(3)]);
      float highest = Math.max(1, Math.max(some[1], some[2]));
      float[] result =
          frame.restored(
              defaults.withNoiseModel(trial % 2 == 0 ? NoiseModel.CONSTANT : NoiseModel.QUADRATIC));
      assertThat(IntStream.range(0, result.length))
          .as("trial %d", trial)
          .allMatch(i -> result[i] > 0 && result[i] <= highest);
    }
  }
}
