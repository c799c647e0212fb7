package io.github.depthmend;

import static io.github.depthmend.Chart.EVERYWHERE;
import static io.github.depthmend.Chart.FLAT;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.depthmend.Chart.Region;
import io.github.depthmend.Chart.Surface;
import java.util.Map;
import java.util.function.IntBinaryOperator;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** What is right in the depth stays right, whatever the guide says. */
@ParameterizedClass
@EnumSource(names = {"ACCURATE", "FAST"})
class NoHarmTest {
  private final Preset preset;

  NoHarmTest(Preset preset) {
    this.preset = preset;
  }

  @ParameterizedTest
  @CsvSource({"1, 1, 0", "1, 2, 0.4", "1, 3, 0", "1, 6, 1", "2, 4, 0", "4, 8, 0"})
  void aThinObstacleThatTheGuideDoesNotShowSurvives(int ratio, int thickness, double slant) {
    Chart chart = new Chart(200, 160, ratio);
    Region pole = (x, y) -> x - slant * y >= 32 && x - slant * y < 32 + thickness;
    Region middle = (x, y) -> x == (int) Math.ceil(32 + slant * y) + thickness / 2;
    Surface truth = (x, y) -> pole.contains(x, y) ? 1200 : 3000 - 2 * y;
    Surface noise = chart.sampleNoise(1);
    Surface texture = chart.noise(2, 3);
    Surface seen = (x, y) -> truth.at(x, y) + 6 * noise.at(x, y);
    for (IntBinaryOperator guide :
        new IntBinaryOperator[] {FLAT, (x, y) -> (int) (128 + 12 * texture.at(x, y))}) {
      assertThat(chart.errors(chart.restore(preset, seen, guide), truth, middle).percentile(90))
          .isLessThan(150);
    }
  }

  @ParameterizedTest
  @CsvSource({"1, 3", "1, 20", "4, 3", "4, 20", "8, 10"})
  void aUselessGuideLeavesTheResultNoWorseThanTheInput(int ratio, double deviation) {
    Chart chart = new Chart(240, 160, ratio);
    Surface truth =
        (x, y) ->
            Math.hypot(x - 70, y - 80) < 45
                ? 1200 + x
                : x > 150 + y / 5 && y > 50 ? 1900 : 2600 - y;
    Surface noise = chart.sampleNoise(3);
    Surface points = chart.pointSampled(truth);
    Surface seen = (x, y) -> points.at(x, y) + deviation * noise.at(x, y);
    Surface blobs = chart.noise(4, 6);
    double before = chart.errors(seen, truth, EVERYWHERE).mean();
    Map.<String, IntBinaryOperator>of(
            "black", (x, y) -> 0,
            "flat", FLAT,
            "unrelated", (x, y) -> blobs.at(x, y) > 0 ? 190 : 60)
        .forEach(
            (name, guide) ->
                assertThat(
                        chart.errors(chart.restore(preset, seen, guide), truth, EVERYWHERE).mean())
                    .as(name)
                    .isLessThan(before));
  }
}
