package io.github.depthmend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Named.named;

import io.github.depthmend.Film.Card;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Streams against single frames, whatever the guide shows. */
@ParameterizedClass
@CsvSource({"ACCURATE, OWN", "ACCURATE, BLANK", "FAST, OWN", "FAST, BLANK", "FAST, FROZEN"})
class StreamMotionTest {
  private static final int FRAMES = 14;

  enum Shown {
    OWN,
    BLANK,
    FROZEN
  }

  private final Options options;
  private final Shown shown;

  StreamMotionTest(Preset preset, Shown shown) {
    options = Options.of(preset).withThreads(1);
    this.shown = shown;
  }

  private static Film film(double raggedness, IntFunction<Card> cardAt) {
    return new Film(112, 64, raggedness, cardAt);
  }

  static Stream<Named<Film>> motions() {
    return Stream.of(
        named("sideways", film(0, t -> new Card(10 + 3 * t, 30, 1000))),
        named("faster than its shadow is wide", film(0, t -> new Card(7 * t - 10, 20, 1000))),
        named("after standing", film(0, t -> new Card(20 + 3 * Math.max(0, t - 7), 50, 1000))),
        named("creeping and ragged", film(0.7, t -> new Card(20 + 0.4 * t, 40, 1000))),
        named("a thin pole", film(0, t -> new Card(20 + 2 * t, 2, 1000))),
        named("nearer by the noise", film(0, t -> new Card(30, 40, 1000 - 6 * t))),
        named("nearer by less", film(0, t -> new Card(30, 40, 1000 - 2 * t))));
  }

  private List<float[]> results(Film film, BiFunction<DepthMap, Guide, Restoration> method) {
    IntFunction<Guide> guide =
        time ->
            shown == Shown.BLANK
                ? Guide.blank(film.width(), film.height())
                : film.guide(shown == Shown.OWN ? time : 0);
    return IntStream.range(0, FRAMES)
        .mapToObj(t -> method.apply(film.depth(t), guide.apply(t)).depth().toFloatArray())
        .toList();
  }

  private List<float[]> alone(Film film) {
    try (DepthRestorer restorer = DepthRestorer.create(options)) {
      return results(film, restorer::restore);
    }
  }

  private List<float[]> streamed(Film film) {
    try (DepthStream stream = DepthStream.create(options)) {
      return results(film, stream::restore);
    }
  }

  private static double error(Film film, List<float[]> results) {
    return IntStream.range(1, FRAMES)
        .mapToDouble(t -> Differences.between(results.get(t), film.truth(t)).mean())
        .sum();
  }

  private static double flicker(List<float[]> results) {
    return IntStream.range(6, FRAMES)
        .mapToDouble(t -> Differences.between(results.get(t), results.get(t - 1)).mean())
        .sum();
  }

  @ParameterizedTest
  @MethodSource("motions")
  void whatMovesLeavesNoTrailAndDoesNotLag(Film film) {
    assertThat(error(film, streamed(film))).isLessThan(1.03 * error(film, alone(film)));
  }

  @Test
  void raggedOutlinesStandStill() {
    Film film = film(0.7, t -> new Card(30, 40, 1000));
    List<float[]> alone = alone(film);
    List<float[]> streamed = streamed(film);
    assertThat(flicker(streamed)).isLessThan(0.4 * flicker(alone));
    assertThat(error(film, streamed)).isLessThan(error(film, alone));
  }
}
