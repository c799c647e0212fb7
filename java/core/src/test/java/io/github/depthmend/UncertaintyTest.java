package io.github.depthmend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class UncertaintyTest {
  private static final TestFrame FRAME = TestFrame.of(80, 60, 160, 120).withHoles();

  private static DepthMap bounds(TestFrame frame, Preset preset) {
    return frame.restore(Options.of(preset)).uncertainty().orElseThrow();
  }

  @ParameterizedTest
  @EnumSource(names = {"ACCURATE", "FAST"})
  void scalesWithTheInput(Preset preset) {
    assertThat(bounds(FRAME.edit((x, y, sample) -> 1000 * sample), preset).get(20, 20))
        .isCloseTo(1000 * bounds(FRAME, preset).get(20, 20), withinPercentage(0.1));
  }

  @ParameterizedTest
  @EnumSource(names = {"ACCURATE", "FAST"})
  void isFarLargerWhereNothingWasMeasured(Preset preset) {
    DepthMap bounds =
        bounds(
            TestFrame.of(320, 240, 320, 240).edit((x, y, sample) -> x < 130 ? sample : 0), preset);
    assertThat(bounds.get(300, 120)).isGreaterThan(5 * bounds.get(30, 30));
  }

  @Test
  void aLimitLeavesHolesExactlyWhereItIsPassed() {
    Options options = Options.of(Preset.FAST);
    float[] expected = FRAME.restored(options);
    float[] bounds = bounds(FRAME, Preset.FAST).toFloatArray();
    float limit = bounds[bounds.length / 4];
    IntStream.range(0, bounds.length)
        .filter(i -> bounds[i] > limit)
        .forEach(i -> expected[i] = Float.NaN);
    Restoration limited = FRAME.restore(options.withMaxUncertainty(limit));
    assertThat(limited.depth().toFloatArray()).contains(Float.NaN).isEqualTo(expected);
    assertThat(limited.uncertainty().orElseThrow().toFloatArray()).isEqualTo(bounds);
    assertThat(limited.filled().stream()).noneMatch(i -> Float.isNaN(expected[i]));
  }

  @Test
  void thePaperPresetHasNone() {
    Options paper = Options.of(Preset.PAPER).withIterations(1);
    assertThat(TestFrame.of(4, 4, 8, 8).restore(paper).uncertainty()).isEmpty();
    assertThatIllegalArgumentException()
        .isThrownBy(() -> DepthRestorer.create(paper.withMaxUncertainty(1)))
        .withMessageContaining("no uncertainty");
  }
}
