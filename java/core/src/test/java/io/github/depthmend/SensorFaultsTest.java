package io.github.depthmend;

import static io.github.depthmend.Chart.EVERYWHERE;
import static io.github.depthmend.Chart.FLAT;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.depthmend.Chart.Region;
import io.github.depthmend.Chart.Surface;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The errors of real sensors, each at several sizes, slopes and scales. */
class SensorFaultsTest {
  @ParameterizedTest
  @CsvSource({
    "ACCURATE, 160, 43000, 22, -0.072, 0.01",
    "ACCURATE, 240, 20000, 10, 0.02, 0.06",
    "ACCURATE, 200, 90, 30, 0.1, -0.03",
    "FAST, 160, 43000, 22, -0.072, 0.01"
  })
  void terracesOfWholeDisparitiesBecomeAPlane(
      Preset preset, int width, double scale, double corner, double across, double down) {
    Chart chart = new Chart(width, width * 3 / 4, 1);
    Surface disparity = (x, y) -> corner + across * x + down * y;
    Surface jitter = chart.noise(1, 1.5);
    Surface truth = (x, y) -> scale / disparity.at(x, y);
    Surface layers = (x, y) -> scale / Math.rint(disparity.at(x, y) + 0.1 * jitter.at(x, y));
    assertThat(chart.errors(chart.restore(preset, layers, FLAT), truth, EVERYWHERE).mean())
        .isLessThan(chart.errors(layers, truth, EVERYWHERE).mean() / 3);
  }

  @ParameterizedTest
  @CsvSource({
    "ACCURATE, 2000, 1, 15, 4",
    "ACCURATE, 900, -0.3, 4, 3",
    "ACCURATE, 5000, 0, 30, 2",
    "FAST, 2000, 1, 15, 3"
  })
  void ripplesLeaveAWall(Preset preset, double depth, double slope, double height, double length) {
    Chart chart = new Chart(320, 240, 1);
    Surface truth = (x, y) -> depth + slope * x;
    Surface ripples = chart.noise(2, length);
    Surface wavy = (x, y) -> Math.rint(truth.at(x, y) + height * ripples.at(x, y));
    assertThat(chart.errors(chart.restore(preset, wavy, FLAT), truth, EVERYWHERE).mean())
        .isLessThan(chart.errors(wavy, truth, EVERYWHERE).mean() / 2);
  }

  @ParameterizedTest
  @CsvSource({
    "ACCURATE, 3000, 600, 5",
    "ACCURATE, 1200, 4000, 2",
    "ACCURATE, 2.5, 1.5, 0.01",
    "FAST, 3000, 600, 5"
  })
  void specksVanishEvenInAHole(Preset preset, double wall, double speck, double noise) {
    Chart chart = new Chart(160, 120, 1);
    Surface grain = chart.noise(3, 0);
    Region specks = (x, y) -> (x / 2 == 15 && y / 2 == 12) || (x / 3 == 35 && y / 3 == 26);
    Region hole = (x, y) -> x >= 80 && x < 130 && y >= 60 && y < 100;
    Surface seen =
        (x, y) ->
            specks.contains(x, y) ? speck : hole.contains(x, y) ? 0 : wall + noise * grain.at(x, y);
    assertThat(chart.errors(chart.restore(preset, seen, FLAT), (x, y) -> wall, EVERYWHERE).max())
        .isLessThan(4 * noise);
  }

  @ParameterizedTest
  @CsvSource({
    "ACCURATE, 50, 3, 6",
    "ACCURATE, 20, -4, 1",
    "ACCURATE, 200, 0.5, -5",
    "FAST, 50, 3, 6"
  })
  void aFewPointsOfAPlaneMakeNoTerraces(Preset preset, int points, double across, double down) {
    Chart chart = new Chart(320, 240, 1);
    Set<Integer> known =
        new Random(4).ints(points, 0, 320 * 240).boxed().collect(Collectors.toSet());
    Surface truth = (x, y) -> 3000 + across * x + down * y;
    Restoration result =
        chart.restore(preset, (x, y) -> known.contains(320 * y + x) ? truth.at(x, y) : 0, FLAT);
    assertThat(chart.errors(result, (x, y) -> result.depth().get(x - 1, y), (x, y) -> x > 0).max())
        .isLessThan(30);
    assertThat(chart.errors(result, (x, y) -> result.depth().get(x, y - 1), (x, y) -> y > 0).max())
        .isLessThan(30);
    assertThat(chart.errors(result, truth, EVERYWHERE).percentile(50)).isLessThan(30);
  }

  @ParameterizedTest
  @CsvSource({
    "ACCURATE, 4, 0.6, 1500",
    "ACCURATE, 4, -0.2, 2000",
    "ACCURATE, 2, 0.4, 800",
    "ACCURATE, 8, 0.3, 1500"
  })
  void aCableOneSampleWideThatTheGuideShowsIsKept(
      Preset preset, int ratio, double slant, double depth) {
    Chart chart = new Chart(320, 240, ratio);
    Region cable = (x, y) -> Math.abs(x - 160.2 - slant * (y - 120)) < ratio / 2.0;
    Surface seen = chart.pointSampled((x, y) -> cable.contains(x, y) ? depth : 3000);
    Surface noise = chart.sampleNoise(5);
    Surface grain = chart.noise(6, 0);
    Restoration result =
        chart.restore(
            preset,
            (x, y) -> seen.at(x, y) + 8 * noise.at(x, y),
            (x, y) -> (int) ((cable.contains(x, y) ? 30 : 150) + 2 * grain.at(x, y)));
    assertThat(chart.errors(result, (x, y) -> depth, cable).percentile(90))
        .isLessThan((3000 - depth) / 10);
  }

  @ParameterizedTest
  @CsvSource({"FAST, 8, 10", "FAST, 4, 8", "FAST, 8, -14", "ACCURATE, 8, 10"})
  void aWeakEdgeLeavesFewPixelsBetweenItsSides(Preset preset, int ratio, int contrast) {
    Chart chart = new Chart(160, 120, ratio);
    Region disc = (x, y) -> Math.hypot(x - 80, y - 60) < 48;
    Surface seen = chart.pointSampled((x, y) -> disc.contains(x, y) ? 1000 : 3000);
    Surface noise = chart.sampleNoise(7);
    Surface grain = chart.noise(8, 0);
    Restoration result =
        chart.restore(
            preset,
            (x, y) -> seen.at(x, y) + 3 * noise.at(x, y),
            (x, y) -> (int) (150 - (disc.contains(x, y) ? contrast : 0) + 2 * grain.at(x, y)));
    Surface nearerSide = (x, y) -> result.depth().get(x, y) < 2000 ? 1000 : 3000;
    assertThat(chart.errors(result, nearerSide, EVERYWHERE).percentile(98)).isLessThan(100);
  }

  @ParameterizedTest
  @CsvSource({
    "ACCURATE, 50, 70, 1000, 3000",
    "ACCURATE, 110, 122, 1500, 2200",
    "ACCURATE, 62, 70, 0.8, 4",
    "FAST, 50, 70, 1000, 3000"
  })
  void theShadowOfABoxWithTheWallsColourTakesTheWall(
      Preset preset, int from, int to, double box, double wall) {
    Chart chart = new Chart(160, 120, 1);
    Region shadow = (x, y) -> y >= 30 && y < 90 && x >= from && x < to;
    Surface truth = (x, y) -> y >= 30 && y < 90 && x >= 70 && x < 110 ? box : wall;
    Surface noise = chart.noise(9, 0);
    Surface grain = chart.noise(10, 0);
    Restoration result =
        chart.restore(
            preset,
            (x, y) -> shadow.contains(x, y) ? 0 : truth.at(x, y) + wall / 1000 * noise.at(x, y),
            (x, y) -> (int) (150 + 2 * grain.at(x, y)));
    assertThat(chart.errors(result, truth, shadow).percentile(95)).isLessThan((wall - box) / 20);
  }
}
