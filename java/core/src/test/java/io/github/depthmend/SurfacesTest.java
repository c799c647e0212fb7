package io.github.depthmend;

import static io.github.depthmend.Chart.EVERYWHERE;
import static io.github.depthmend.Chart.FLAT;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.depthmend.Chart.Region;
import io.github.depthmend.Chart.Surface;
import java.io.IOException;
import java.io.InputStream;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntBinaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** Under a real sensor's ripples, planes come out flat and shapes keep their relief. */
@ParameterizedClass
@EnumSource(names = {"ACCURATE", "FAST"})
class SurfacesTest {
  private static final Chart CHART = new Chart(320, 240, 1);

  /** Of the depth: 3 mm at 1 m. */
  private static final double RIPPLES = 0.003;

  /** The width of a pixel at 1 m, in millimetres. */
  private static final double PIXEL = 1.7;

  private static final Surface WALL = (x, y) -> 1e6 / (900 + 0.4 * x + 0.3 * y);

  private final Preset preset;
  private final Options withoutThePass;

  SurfacesTest(Preset preset) throws IOException {
    this.preset = preset;
    String name = "/models-v1/" + preset.name().toLowerCase(Locale.ROOT) + ".model";
    try (InputStream in = Objects.requireNonNull(getClass().getResourceAsStream(name))) {
      withoutThePass = Options.of(preset).withModel(Model.of(in.readAllBytes()));
    }
  }

  private static double error(Restoration result, Surface truth, Region region) {
    return CHART.errors(result, truth, region).mean();
  }

  /** As a lamp at the left shows it. */
  private static IntBinaryOperator lit(Surface depth) {
    return (x, y) -> {
      double across = (depth.at(x + 1, y) - depth.at(x - 1, y)) / (2 * PIXEL);
      return (int) (130 - 60 * across / Math.hypot(1, across));
    };
  }

  @Test
  void aWallComesOutAsOnePlane() {
    Surface seen = CHART.rippled(WALL, RIPPLES, 1);
    double before = CHART.errors(seen, WALL, EVERYWHERE).mean();
    assertThat(error(CHART.restore(preset, seen, FLAT), WALL, EVERYWHERE)).isLessThan(0.3 * before);
  }

  @Test
  void lessSmoothingLeavesMoreOfTheDetail() {
    Surface seen = CHART.rippled(WALL, RIPPLES, 1);
    Restoration gentle = CHART.restore(Options.of(preset).withSmoothing(0.3), seen, FLAT);
    assertThat(error(gentle, seen, EVERYWHERE))
        .isLessThan(0.6 * error(CHART.restore(preset, seen, FLAT), seen, EVERYWHERE));
  }

  @Test
  void curvedThingsAreTruerThanWithoutThePass() {
    Region disc = (x, y) -> Math.hypot(x - 160, y - 120) < 72;
    Map.<String, Surface>of(
            "sphere", (x, y) -> rounded(Math.hypot(x - 160, y - 120), x, y),
            "cylinder", (x, y) -> rounded(x - 160, x, y),
            "face", (x, y) -> rounded(Math.hypot(x - 160, 0.8 * (y - 120)), x, y) - features(x, y))
        .forEach(
            (name, truth) ->
                assertThat(
                        meanOverRipples(
                            seen -> error(CHART.restore(preset, seen, lit(truth)), truth, disc),
                            truth))
                    .as(name)
                    .isLessThan(
                        meanOverRipples(
                            seen ->
                                error(CHART.restore(withoutThePass, seen, lit(truth)), truth, disc),
                            truth)));
  }

  /** A small thing covers few ripples, so one frame's figure is mostly their luck. */
  private static double meanOverRipples(ToDoubleFunction<Surface> figure, Surface truth) {
    return IntStream.range(0, 4)
        .mapToDouble(seed -> figure.applyAsDouble(CHART.rippled(truth, RIPPLES, seed)))
        .average()
        .orElseThrow();
  }

  private static double rounded(double distance, int x, int y) {
    return Math.abs(distance) < 80
        ? 1100 - PIXEL * Math.sqrt(80 * 80 - distance * distance)
        : WALL.at(x, y) + 400;
  }

  /** A nose, eyes, lips and a chin. */
  private static double features(int x, int y) {
    return 28 * bump(x - 160, 7, y - 122, 14)
        - 12 * bump(Math.abs(x - 160) - 26, 12, y - 98, 8)
        + 8 * bump(x - 160, 17, y - 154, 4)
        + 10 * bump(x - 160, 16, y - 180, 9);
  }

  private static double bump(double x, double width, double y, double height) {
    return Math.exp(-(x * x / (width * width) + y * y / (height * height)) / 2);
  }

  @Test
  void aLowBoxKeepsItsHeight() {
    double height = 3 * RIPPLES * WALL.at(160, 120);
    Region box = (x, y) -> x % 100 >= 51 && x % 100 < 71 && y % 110 >= 57 && y % 110 < 77;
    Surface truth = (x, y) -> WALL.at(x, y) - (box.contains(x, y) ? height : 0);
    ToDoubleFunction<Surface> heightIn =
        seen -> {
          DepthMap result =
              CHART.restore(preset, seen, (x, y) -> box.contains(x, y) ? 170 : 110).depth();
          return IntStream.range(0, 320 * 240)
              .filter(i -> box.contains(i % 320, i / 320))
              .mapToDouble(i -> WALL.at(i % 320, i / 320) - result.get(i % 320, i / 320))
              .average()
              .orElseThrow();
        };
    assertThat(meanOverRipples(heightIn, truth) / height).isGreaterThan(0.8);
  }

  @Test
  void aCornerStaysSharp() {
    Surface truth = (x, y) -> 1e6 / (1000 + PIXEL * Math.abs(x - 161) + 0.1 * y);
    Restoration result = CHART.restore(preset, CHART.rippled(truth, RIPPLES, 4), lit(truth));
    // A corner that is cut off two pixels to each side is this far from its tip.
    assertThat(error(result, truth, (x, y) -> x == 161)).isLessThan(2 * PIXEL);
  }

  @Test
  void aHoleContinuesTheWallAroundIt() {
    Region hole = (x, y) -> x > 215 && y > 60 && y < 190;
    Surface rippled = CHART.rippled(WALL, RIPPLES, 5);
    Surface seen = (x, y) -> hole.contains(x, y) ? 0 : rippled.at(x, y);
    assertThat(error(CHART.restore(preset, seen, FLAT), WALL, hole))
        .isLessThan(RIPPLES * WALL.at(160, 120));
  }

  @Test
  void hardlyAPixelIsLeftInTheAirAtASharpEdgeOrInAHoleAcrossIt() {
    Region near = (x, y) -> Math.hypot(x - 160, y - 120) < 60;
    Surface rippled = CHART.rippled((x, y) -> near.contains(x, y) ? 1000 : 2000, RIPPLES, 6);
    Surface seen =
        (x, y) ->
            (!near.contains(x, y) && near.contains(x + 12, y)) || (x > 140 && y < 90)
                ? 0
                : rippled.at(x, y);
    // A few stay where a fill meets both surfaces.
    assertThat(flyingPixels(CHART.restore(preset, seen, FLAT)))
        .isLessThan(flyingPixels(CHART.restore(withoutThePass, seen, FLAT)) / 4);
  }

  @Test
  void aMeasuredSurfaceThatIsSeenEdgeOnStays() {
    Surface truth = (x, y) -> 1e6 / (500 + 60 * Math.max(0, Math.min(8, x - 150)));
    Region side = (x, y) -> x > 150 && x < 158;
    Surface seen = CHART.rippled(truth, 0.001, 7);
    // It falls by about 120 a pixel. As one step, it would be over 200 off.
    assertThat(error(CHART.restore(preset, seen, lit(truth)), truth, side)).isLessThan(60);
  }

  private static long flyingPixels(Restoration result) {
    DepthMap depth = result.depth();
    return IntStream.range(0, 318 * 238)
        .filter(
            i -> {
              int x = 1 + i % 318;
              int y = 1 + i / 318;
              var around =
                  IntStream.range(0, 9)
                      .mapToDouble(k -> depth.get(x - 1 + k % 3, y - 1 + k / 3))
                      .summaryStatistics();
              double own = depth.get(x, y);
              return Math.min(own - around.getMin(), around.getMax() - own) > 0.04 * own;
            })
        .count();
  }
}
