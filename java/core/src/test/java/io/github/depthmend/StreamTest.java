package io.github.depthmend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

@ParameterizedClass
@EnumSource(names = {"ACCURATE", "FAST"})
class StreamTest {
  private static final Camera CAMERA = Camera.pinhole(128, 96, 110, 110, 63.5, 47.5);
  private static final Stage EMPTY = Stage.of(3000, new Stage.Card(-900, -400, -500, 300, 2000));
  private static final Stage BLOCKED =
      Stage.of(3000, EMPTY.cards().get(0), new Stage.Card(50, 450, -250, 250, 1500));
  private static final Guide GUIDE = EMPTY.guide(CAMERA, 0, 1);

  private final Options options;

  StreamTest(Preset preset) {
    options = Options.of(preset);
  }

  private static DepthMap frame(Stage stage, int seed) {
    return stage.measure(CAMERA, 0, 20, seed);
  }

  private DepthStream settled(Stage stage) {
    DepthStream stream = DepthStream.create(options);
    IntStream.range(0, 8).forEach(seed -> stream.restore(frame(stage, seed), GUIDE));
    return stream;
  }

  private static double error(Restoration result, Stage stage, double x) {
    return Differences.between(result.depth().toFloatArray(), stage.depth(CAMERA, x, 0)).mean();
  }

  @Test
  void aWallThatCreepsNearerByLessThanTheNoiseDoesNotLag() {
    Guide guide = Stage.of(3000).guide(CAMERA, 0, 1);
    double alone = 0;
    double streamed = 0;
    try (DepthStream stream = DepthStream.create(options)) {
      for (int t = 0; t < 14; t++) {
        Stage wall = Stage.of(3000 - 2 * t);
        Restoration result = stream.restore(frame(wall, t), guide);
        streamed += t < 5 ? 0 : error(result, wall, 0);
        alone += t < 5 ? 0 : error(TestFrame.restore(options, frame(wall, t), guide), wall, 0);
      }
    }
    assertThat(streamed).isLessThan(1.1 * alone);
  }

  @ParameterizedTest
  @CsvSource({"0, false", "25, false", "25, true"})
  void noiseAveragesAway(double step, boolean posed) {
    double alone = 0;
    double streamed = 0;
    try (DepthStream stream = DepthStream.create(options)) {
      for (int t = 0; t < 12; t++) {
        Capture capture =
            Capture.unknown()
                .withRig(Rig.aligned(CAMERA))
                .withUnit(0.001)
                .withPose(
                    Pose.of(Pose.identity().rotation(), new double[] {step * t / 1000, 0, 0}));
        DepthMap depth = EMPTY.measure(CAMERA, step * t, 20, t);
        Guide guide = EMPTY.guide(CAMERA, step * t, 1);
        Restoration result = stream.restore(posed ? depth.withCapture(capture) : depth, guide);
        streamed += t < 5 ? 0 : error(result, EMPTY, step * t);
        alone += t < 5 ? 0 : error(TestFrame.restore(options, depth, guide), EMPTY, step * t);
      }
    }
    assertThat(streamed).isLessThan(0.85 * alone);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void anObstacleComesAndGoesAtOnceEvenIfTheGuideStays(boolean comes) {
    Stage next = comes ? BLOCKED : EMPTY;
    try (DepthStream stream = settled(comes ? EMPTY : BLOCKED)) {
      DepthMap result = stream.restore(frame(next, 9), GUIDE).depth();
      assertThat(IntStream.range(0, 22 * 30).mapToObj(i -> result.get(71 + i % 22, 33 + i / 22)))
          .allMatch(z -> Math.abs(z - (comes ? 1500 : 3000)) < 40);
    }
  }

  @Test
  void afterACutTheResultIsAsGoodAsASingleFrames() {
    Stage other = Stage.of(2960, new Stage.Card(-200, 800, 0, 700, 2050));
    Guide guide = other.guide(CAMERA, 333, 1);
    DepthMap depth = other.measure(CAMERA, 333, 20, 9);
    try (DepthStream stream = settled(EMPTY)) {
      assertThat(error(stream.restore(depth, guide), other, 333))
          .isLessThan(1.05 * error(TestFrame.restore(options, depth, guide), other, 333));
    }
  }

  @Test
  void aHoleTakesWhatWasJustSeenThere() {
    float[] samples = frame(BLOCKED, 9).toFloatArray();
    for (int y = 20; y < 76; y++) {
      Arrays.fill(samples, y * 128 + 60, y * 128 + 110, 0);
    }
    try (DepthStream stream = settled(BLOCKED)) {
      assertThat(stream.restore(DepthMap.ofFloat(128, 96, samples), GUIDE).depth().get(82, 48))
          .isCloseTo(1500, within(40f));
    }
  }

  @Test
  void noFaultOfAFrameEndsTheStreamOrLeavesAGhost() {
    double single = error(TestFrame.restore(options, frame(EMPTY, 9), GUIDE), EMPTY, 0);
    try (DepthStream stream = settled(EMPTY)) {
      assertThat(
              stream
                  .restore(DepthMap.ofFloat(128, 96, new float[128 * 96]), GUIDE)
                  .depth()
                  .toFloatArray())
          .containsOnly(Float.NaN);
      assertThat(error(stream.restore(frame(EMPTY, 9), EMPTY.guide(CAMERA, 0, 0.6)), EMPTY, 0))
          .as("darker")
          .isLessThan(single);
      for (int repeat = 0; repeat < 5; repeat++) {
        assertThat(error(stream.restore(frame(EMPTY, 9), GUIDE), EMPTY, 0))
            .as("repeated")
            .isLessThan(single);
      }
      Guide later = EMPTY.guide(CAMERA, 200, 1);
      DepthMap jumped = EMPTY.measure(CAMERA, 200, 20, 10);
      assertThat(error(stream.restore(jumped, later), EMPTY, 200))
          .as("dropped")
          .isLessThan(1.05 * error(TestFrame.restore(options, jumped, later), EMPTY, 200));
      TestFrame small = TestFrame.of(20, 15, 40, 30);
      assertThat(stream.restore(small.depth(), small.guide()).depth().toFloatArray())
          .containsExactly(small.restored(options), within(1e-3f));
    }
  }

  @Test
  void aResetForgetsEverything() {
    try (DepthStream stream = settled(BLOCKED)) {
      stream.reset();
      assertThat(stream.restore(frame(EMPTY, 9), GUIDE).depth().toFloatArray())
          .isEqualTo(TestFrame.restore(options, frame(EMPTY, 9), GUIDE).depth().toFloatArray());
    }
  }

  @Test
  void theNoiseEstimateIsSteadierThanSingleFrames() {
    try (DepthStream stream = settled(EMPTY)) {
      double before = stream.restore(frame(EMPTY, 8), GUIDE).summary().noise().orElseThrow();
      assertThat(
              stream
                  .restore(EMPTY.measure(CAMERA, 0, 24, 9), GUIDE)
                  .summary()
                  .noise()
                  .orElseThrow())
          .isCloseTo(before, withinPercentage(8));
    }
  }
}
