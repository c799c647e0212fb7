package io.github.depthmend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.nio.ShortBuffer;
import org.junit.jupiter.api.Test;

class FrameBuffersTest {
  private static final int STRIDE = 53;
  private static final Options OPTIONS = Options.of(Preset.FAST).withMaxFillDistance(2);
  private static final TestFrame FRAME =
      TestFrame.of(12, 10, 48, 40).withHoles().edit((x, y, sample) -> 450 * sample);
  private static final FrameBuffers INPUTS =
      FrameBuffers.ofFloat(12, 10, FloatBuffer.wrap(FRAME.samples), 12)
          .withGuide(48, 40, PixelLayout.RGB, ByteBuffer.wrap(FRAME.rgb), 3 * 48);

  @Test
  void resultsGoIntoRowsWithGapsAsFloatsOrShorts() {
    FloatBuffer floats = FloatBuffer.allocate(40 * STRIDE);
    FloatBuffer bounds = FloatBuffer.allocate(40 * STRIDE);
    ShortBuffer shorts = ShortBuffer.allocate(40 * STRIDE);
    try (DepthRestorer restorer = DepthRestorer.create(OPTIONS)) {
      restorer.restore(INPUTS.withResult(floats, STRIDE).withUncertainty(bounds, STRIDE));
      restorer.restore(INPUTS.withResult(shorts, STRIDE));
    }
    Restoration expected = FRAME.restore(OPTIONS);
    DepthMap uncertainty = expected.uncertainty().orElseThrow();
    assertThat(floats.array()).contains(Float.NaN);
    assertThat(shorts.array()).contains((short) 65535);
    for (int i = 0; i < floats.capacity(); i++) {
      int x = i % STRIDE;
      Float depth = x < 48 ? expected.depth().get(x, i / STRIDE) : 0;
      assertThat(floats.get(i)).isEqualTo(depth);
      assertThat(bounds.get(i)).isEqualTo(x < 48 ? uncertainty.get(x, i / STRIDE) : 0);
      assertThat(Short.toUnsignedInt(shorts.get(i))).isEqualTo(Math.min(65535, Math.round(depth)));
    }
  }

  @Test
  void aStrideThatIsTooShortOrTooLongIsRefused() {
    try (DepthRestorer restorer = DepthRestorer.create(OPTIONS)) {
      for (int stride : new int[] {0, 47, 49}) {
        FrameBuffers buffers = INPUTS.withResult(ShortBuffer.allocate(48 * 40), stride);
        assertThatIllegalArgumentException()
            .isThrownBy(() -> restorer.restore(buffers))
            .withMessageContaining("" + stride);
      }
    }
  }
}
