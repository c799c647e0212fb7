package io.github.depthmend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

/** Code that is written for the interface serves a restorer and a stream alike. */
class RestorerTest {
  private static final Options FAST = Options.of(Preset.FAST);
  private static final TestFrame FRAME = TestFrame.of(24, 18, 24, 18).withHoles();

  private static float[] second(Restorer opened) {
    try (Restorer restorer = opened) {
      assertThat(restorer.options()).isEqualTo(FAST);
      assertThat(restorer.restore(FRAME.depth(), FRAME.guide()).depth().toFloatArray())
          .containsExactly(FRAME.restored(FAST), within(1e-3f));
      return restorer
          .restore(FRAME.edit((x, y, sample) -> sample + x % 2).depth(), FRAME.guide())
          .depth()
          .toFloatArray();
    }
  }

  @Test
  void onlyAStreamBuildsOnTheFrameBefore() {
    float[] alone = FRAME.edit((x, y, sample) -> sample + x % 2).restored(FAST);
    assertThat(second(DepthRestorer.create(FAST))).isEqualTo(alone);
    assertThat(second(DepthStream.create(FAST))).isNotEqualTo(alone);
  }
}
