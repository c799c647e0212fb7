package io.github.depthmend;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.depthmend.Chart.Surface;
import java.util.Random;
import java.util.function.IntBinaryOperator;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Small scenes in millimetres, each with one fault that real sensors have. */
class SensorScenesTest {
  private static final int WIDTH = 240;
  private static final int HEIGHT = 240;

  private final Random random = new Random(1);

  private double sensed(double depth) {
    return Math.rint(depth + 1.5e-6 * depth * depth * random.nextGaussian());
  }

  private static Restoration restore(
      Preset preset, int ratio, Surface depth, IntBinaryOperator grey) {
    return restore(Options.of(preset), ratio, depth, grey);
  }

  private static Restoration restore(
      Options options, int ratio, Surface depth, IntBinaryOperator grey) {
    return new Chart(WIDTH, HEIGHT, ratio).restore(options, depth, grey);
  }

  private static Differences errors(Restoration result, Surface truth, IntPredicate scored) {
    return new Chart(WIDTH, HEIGHT, 1).errors(result, truth, (x, y) -> scored.test(y * WIDTH + x));
  }

  private static double floor(int x, int y) {
    return 1000 / (0.22 + 0.6 * y / HEIGHT + 0.03 * x / WIDTH);
  }

  private static int tiles(int x, int y) {
    return x % 24 < 2 || y % 18 < 2 ? 70 : 150 + 60 * ((x / 24 + y / 18) % 2);
  }

  @Test
  void aSteepTiledFloorLosesItsNoiseAndGainsNoTiles() {
    Restoration result =
        restore(Preset.ACCURATE, 1, (x, y) -> sensed(floor(x, y)), SensorScenesTest::tiles);
    double noise =
        IntStream.range(0, WIDTH * HEIGHT)
            .mapToDouble(i -> floor(i % WIDTH, i / WIDTH))
            .map(depth -> Math.abs(sensed(depth) - depth))
            .average()
            .orElseThrow();
    assertThat(result.summary().noiseModel()).contains(NoiseModel.QUADRATIC);
    assertThat(errors(result, SensorScenesTest::floor, i -> true).mean()).isLessThan(0.15 * noise);
  }

  @ParameterizedTest
  @CsvSource({"ACCURATE, 1, 1", "ACCURATE, 1, 2", "ACCURATE, 2, 2", "ACCURATE, 4, 4", "FAST, 1, 2"})
  void aThinLegSurvives(Preset preset, int ratio, int thickness) {
    IntPredicate leg = i -> i % WIDTH >= 104 && i % WIDTH < 104 + thickness && i / WIDTH < 100;
    Surface truth = (x, y) -> leg.test(y * WIDTH + x) ? 1200 : floor(x, y);
    Restoration result =
        restore(
            preset,
            ratio,
            (x, y) -> sensed(truth.at(x, y)),
            (x, y) -> leg.test(y * WIDTH + x) ? 20 : tiles(x, y));
    // The floor behind it is 900 to 3,000 farther.
    assertThat(errors(result, truth, leg).percentile(90)).isLessThan(300);
  }

  @ParameterizedTest
  @CsvSource({
    "ACCURATE, 2, 121",
    "ACCURATE, 4, 120",
    "ACCURATE, 4, 122",
    "ACCURATE, 8, 120",
    "ACCURATE, 8, 123",
    "ACCURATE, 16, 120",
    "FAST, 4, 122",
    "FAST, 8, 120",
    "FAST, 8, 123"
  })
  void aCleanStepHasNoDepthsInBetween(Preset preset, int ratio, int edge) {
    Surface truth = (x, y) -> x < edge ? 1000 : 2000;
    Restoration result = restore(preset, ratio, truth, (x, y) -> x < edge ? 60 : 190);
    assertThat(errors(result, truth, i -> true).max()).isLessThan(20);
  }

  @ParameterizedTest
  @EnumSource
  void anOcclusionShadowTakesTheBackground(Preset preset) {
    Surface truth = (x, y) -> x < 120 ? 2500 : 1000;
    IntPredicate shadow = i -> i % WIDTH >= 108 && i % WIDTH < 120;
    Restoration result =
        restore(
            preset,
            1,
            (x, y) -> shadow.test(x) ? 0 : sensed(truth.at(x, y)),
            (x, y) -> x < 120 ? 110 : 130);
    assertThat(errors(result, truth, shadow).percentile(90)).isLessThan(75);
  }

  @ParameterizedTest
  @CsvSource({"DEPTH, 2500", "DISPARITY, 1000"})
  void withNoEdgeInTheGuideAShadowTakesTheFartherSide(Quantity quantity, double farther) {
    IntPredicate shadow = i -> i % WIDTH >= 108 && i % WIDTH < 120;
    Restoration result =
        restore(
            Options.of(Preset.ACCURATE).withQuantity(quantity),
            1,
            (x, y) -> shadow.test(x) ? 0 : sensed(x < 120 ? 2500 : 1000),
            (x, y) -> 110);
    assertThat(errors(result, (x, y) -> farther, shadow).percentile(90)).isLessThan(75);
  }

  @ParameterizedTest
  @EnumSource(names = {"ACCURATE", "FAST"})
  void noisySparseSamplesLeaveNoPimples(Preset preset) {
    IntPredicate sampled = i -> i % WIDTH % 6 == 3 && i / WIDTH % 6 == 3;
    Restoration result =
        restore(
            preset,
            1,
            (x, y) -> sampled.test(y * WIDTH + x) ? 1500 + 20 * random.nextGaussian() : 0,
            (x, y) -> 110);
    Surface beside = (x, y) -> (result.depth().get(x - 1, y) + result.depth().get(x + 1, y)) / 2;
    assertThat(errors(result, beside, sampled).mean()).isLessThan(2);
  }

  @ParameterizedTest
  @EnumSource
  void aLargeHoleIsFilledAlongTheGuidesEdge(Preset preset) {
    IntPredicate near = i -> i % WIDTH > 100 + i / WIDTH / 4;
    IntPredicate hole = i -> Math.hypot(i % WIDTH - 120, i / WIDTH - 120) < 70;
    Surface truth = (x, y) -> near.test(y * WIDTH + x) ? 1000 : 2500;
    Restoration result =
        restore(
            preset,
            1,
            (x, y) -> hole.test(y * WIDTH + x) ? 0 : sensed(truth.at(x, y)),
            (x, y) -> near.test(y * WIDTH + x) ? 200 : 60);
    assertThat(errors(result, truth, hole).percentile(90)).isLessThan(75);
  }

  @ParameterizedTest
  @EnumSource(names = {"ACCURATE", "FAST"})
  void outliersAndFlyingPixelsDoNotSpread(Preset preset) {
    Surface truth = (x, y) -> x < 120 ? 2500 : 1000;
    Surface faulty =
        (x, y) -> {
          if (random.nextInt(20) == 0) {
            return 20_000 + random.nextInt(40_000);
          }
          return x == 120 ? 1200 + random.nextInt(1100) : sensed(truth.at(x, y));
        };
    Restoration result = restore(preset, 1, faulty, (x, y) -> x < 120 ? 60 : 190);
    assertThat(errors(result, truth, i -> true).percentile(99.5)).isLessThan(30);
    assertThat(errors(result, truth, i -> i % WIDTH == 120).percentile(50)).isLessThan(30);
  }
}
