package io.github.depthmend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What {@link Keep#TRUSTED} keeps natively, against the Java reference. */
class TrustParityTest {
  static Stream<TestFrame> frames() {
    Random random = new Random(5);
    return Stream.of(
        TestFrame.of(70, 37, 70, 37).withHoles(),
        TestFrame.of(21, 15, 53, 38).withHoles(),
        TestFrame.of(40, 30, 40, 30).edit((x, y, sample) -> random.nextInt(4) == 0 ? sample : 0),
        TestFrame.of(40, 30, 40, 30).edit((x, y, z) -> x == 24 ? 100 : x > 3 && x < 8 ? 0 : z));
  }

  @ParameterizedTest
  @MethodSource("frames")
  void agrees(TestFrame frame) {
    for (Quantity quantity : Quantity.values()) {
      Options options = Options.of(Preset.FAST).withKeep(Keep.TRUSTED).withQuantity(quantity);
      Restoration expected = frame.restore(options.withBackend(Backend.JAVA));
      Restoration actual = frame.restore(options.withBackend(Backend.NATIVE).withThreads(1));
      float[] reference = expected.depth().toFloatArray();
      float[] kept = actual.depth().toFloatArray();
      assertThat(kept).contains(Float.NaN);
      // Rounding may tip a pixel over a limit.
      assertThat(
              IntStream.range(0, kept.length)
                  .filter(
                      i ->
                          Float.isNaN(kept[i]) != Float.isNaN(reference[i])
                              || Math.abs(kept[i] - reference[i]) > 0.5)
                  .count())
          .isLessThan(kept.length / 200);
      assertThat(actual.summary().guessedShare())
          .isCloseTo(expected.summary().guessedShare(), within(0.005));
      assertThat(frame.restored(options.withBackend(Backend.NATIVE).withThreads(3)))
          .isEqualTo(kept);
    }
  }
}
