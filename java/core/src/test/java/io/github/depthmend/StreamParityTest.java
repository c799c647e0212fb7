package io.github.depthmend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import io.github.depthmend.Film.Card;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Streams that are long enough to hold outlines, on each back end. */
class StreamParityTest {
  private static final Options FAST = Options.of(Preset.FAST);

  private static DepthMap last(
      Options options, Film film, int frames, Consumer<DepthStream> between) {
    try (DepthStream stream = DepthStream.create(options)) {
      for (int t = 0; t < frames - 1; t++) {
        stream.restore(film.depth(t), film.guide(t));
      }
      between.accept(stream);
      return stream.restore(film.depth(frames - 1), film.guide(frames - 1)).depth();
    }
  }

  /** The larger frames are binned. */
  @ParameterizedTest
  @CsvSource({"37, 19, 0", "37, 19, 3", "67, 64, 0"})
  void agrees(int width, int height, double speed) {
    Film film = new Film(width, height, 0.7, t -> new Card(12, 15, 1000 - speed * t));
    DepthMap expected = last(FAST.withBackend(Backend.JAVA), film, 8, stream -> {});
    for (InstructionSet set : Backends.instructionSets()) {
      DepthMap actual = last(FAST.withInstructionSet(set), film, 8, stream -> {});
      Differences millimetres = Differences.between(actual.toFloatArray(), expected.toFloatArray());
      assertThat(millimetres.percentile(50)).as("median on " + set).isLessThan(0.005);
      assertThat(millimetres.percentile(99)).as("99th percentile on " + set).isLessThan(0.1);
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"JAVA", "NATIVE"})
  void aCancelledCallLeavesTheHistoryAsItWas(Backend backend) {
    Options options = FAST.withBackend(backend);
    Film film = new Film(24, 16, 0, t -> new Card(8 + t, 9, 1000));
    Film other = new Film(20, 20, 0, t -> new Card(7, 9, 700));
    Consumer<DepthStream> cancelled =
        stream -> {
          for (Film each : new Film[] {film, other}) {
            ProgressListener atTheEnd =
                fraction -> {
                  if (fraction == 1) {
                    throw new CancellationException();
                  }
                };
            assertThatExceptionOfType(CancellationException.class)
                .isThrownBy(() -> stream.restore(each.depth(5), each.guide(5), atTheEnd));
          }
        };
    assertThat(last(options, film, 3, cancelled).toFloatArray())
        .isEqualTo(last(options, film, 3, stream -> {}).toFloatArray());
  }
}
