package io.github.depthmend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Whole runs of the learned presets on each instruction set, against the Java reference. */
@ParameterizedClass
@EnumSource(names = {"ACCURATE", "FAST"})
class LearnedParityTest {
  private static final TestFrame SMALL = TestFrame.of(11, 9, 44, 36);

  private final Options defaults;

  LearnedParityTest(Preset preset) {
    defaults = Options.of(preset);
  }

  static Stream<TestFrame> frames() {
    Random random = new Random(3);
    return Stream.of(
        TestFrame.of(1, 1, 1, 1),
        TestFrame.of(1, 1, 32, 32),
        TestFrame.of(37, 1, 37, 1),
        TestFrame.of(1, 19, 1, 37),
        TestFrame.of(3, 2, 3, 2),
        TestFrame.of(6, 5, 45, 37),
        TestFrame.of(49, 4, 147, 12),
        TestFrame.of(5, 4, 80, 64),
        TestFrame.of(33, 35, 33, 35).withHoles(),
        TestFrame.of(13, 9, 33, 23).withHoles(),
        TestFrame.of(40, 30, 40, 30).edit((x, y, sample) -> random.nextInt(9) == 0 ? sample : 0),
        TestFrame.of(30, 20, 30, 20).edit((x, y, sample) -> x == 25 ? 20 : sample),
        SMALL.edit((x, y, sample) -> (x + 3 * y) % 17 == 0 ? 5000 : sample));
  }

  @ParameterizedTest
  @MethodSource("frames")
  void agreesOnAnyFrame(TestFrame frame) {
    assertParity(defaults, frame.depth(), frame.guide());
  }

  @Test
  void agreesForAnyOptions() {
    TestFrame frame = SMALL.withHoles();
    Stream.of(
            defaults.withNoise(0),
            defaults.withNoise(50),
            defaults.withSmoothing(0.1),
            defaults.withSmoothing(8),
            defaults.withNoiseModel(NoiseModel.QUADRATIC),
            defaults.withQuantity(Quantity.DISPARITY),
            defaults.withIterations(3),
            defaults.withIterations(1).withSolverTolerance(1e-4))
        .forEach(options -> assertParity(options, frame.depth(), frame.guide()));
  }

  /** It reaches the widest lags of the noise, and its sides are no multiple of a cell. */
  @Test
  void agreesOnARoomWithRipplesAndHoles() {
    Chart chart = new Chart(258, 195, 1);
    Chart.Surface truth = (x, y) -> 1e5 / (x > 200 && y > 60 ? 1500 : 700 + Math.abs(x - 90) + y);
    Chart.Surface seen = chart.rippled(truth, 0.003, 1);
    float[] samples = new float[258 * 195];
    for (int i = 0; i < samples.length; i++) {
      int x = i % 258;
      int y = i / 258;
      samples[i] = Math.hypot(x - 195, y - 120) < 14 || x < 9 ? 0 : (float) seen.at(x, y);
    }
    assertParity(
        defaults, DepthMap.ofFloat(258, 195, samples), TestFrame.of(1, 1, 258, 195).guide());
  }

  /**
   * The least sizes that {@code fast} bins, with little enough noise: odd and even, enlarged a
   * little, and weighted.
   */
  @Test
  void agreesOnBins() {
    TestFrame odd = TestFrame.of(65, 67, 65, 67).edit((x, y, v) -> v + 400).withHoles();
    assertParity(defaults, odd.depthWithConfidence(), odd.greyGuide());
    TestFrame enlarged = TestFrame.of(67, 64, 101, 96).edit((x, y, v) -> v + 400).withHoles();
    assertParity(defaults.withIterations(2), enlarged.depth(), enlarged.guide());
  }

  @Test
  void agreesWithConfidenceAndAGreyGuide() {
    assertParity(defaults, SMALL.depthWithConfidence(), SMALL.greyGuide());
  }

  @Test
  void anyNumberOfThreadsGivesTheSameBits() {
    assertSameBits(TestFrame.of(9, 35, 36, 140).withHoles());
    assertSameBits(TestFrame.of(45, 83, 45, 83).edit((x, y, v) -> v + 300).withHoles());
    assertSameBits(TestFrame.of(71, 99, 71, 99).edit((x, y, v) -> v + 400).withHoles());
  }

  private void assertSameBits(TestFrame frame) {
    for (InstructionSet set : Backends.instructionSets()) {
      Options options = defaults.withInstructionSet(set);
      float[] serial = frame.restored(options.withThreads(1));
      for (int threads : new int[] {2, 3, 7}) {
        assertThat(frame.restored(options.withThreads(threads))).isEqualTo(serial);
      }
    }
  }

  private static void assertParity(Options options, DepthMap depth, Guide guide) {
    Restoration expected = TestFrame.restore(options.withBackend(Backend.JAVA), depth, guide);
    for (InstructionSet set : Backends.instructionSets()) {
      Restoration actual = TestFrame.restore(options.withInstructionSet(set), depth, guide);
      assertThat(actual.summary().instructionSet()).contains(set);
      assertThat(actual.summary().iterations()).isEqualTo(expected.summary().iterations());
      assertThat(actual.summary().noiseModel()).isEqualTo(expected.summary().noiseModel());
      assertThat(actual.summary().noise().orElseThrow())
          .isCloseTo(expected.summary().noise().orElseThrow(), withinPercentage(0.01));
      assertClose("depth on " + set + ", " + options, actual.depth(), expected.depth());
      assertClose("bandwidth on " + set, actual.bandwidth(), expected.bandwidth());
      assertClose(
          "uncertainty on " + set,
          actual.uncertainty().orElseThrow(),
          expected.uncertainty().orElseThrow());
    }
  }

  static void assertClose(String what, DepthMap actual, DepthMap expected) {
    Differences levels = Differences.between(actual.toFloatArray(), expected.toFloatArray());
    assertThat(levels.mean()).as("mean of " + what).isLessThan(0.005);
    assertThat(levels.percentile(99)).as("99th percentile of " + what).isLessThan(0.05);
  }
}
