package io.github.depthmend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.FloatBuffer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class UnguidedTest {
  private static final TestFrame FRAME = TestFrame.of(40, 30, 40, 30);
  private static final Camera CAMERA = Camera.pinhole(40, 30, 35, 35, 19.5, 14.5);
  private static final Options FAST = Options.of(Preset.FAST);

  private static Restoration restore(Options options, DepthMap depth) {
    try (DepthRestorer restorer = DepthRestorer.create(options)) {
      return restorer.restore(depth);
    }
  }

  private static Pose shift(double x) {
    return Pose.of(Pose.identity().rotation(), new double[] {x, 0, 0});
  }

  @ParameterizedTest
  @MethodSource("io.github.depthmend.Backends#everyPreset")
  void noiseGoesAndHolesAreFilled(Options options) {
    TestFrame holed = FRAME.edit((x, y, sample) -> (x + 3 * y) % 7 == 0 && x > 26 ? 0 : sample);
    float[] result = restore(options, holed.depth()).depth().toFloatArray();
    Differences before = Differences.between(FRAME.samples, FRAME.truth());
    Differences after = Differences.between(result, FRAME.truth());
    assertThat(after.percentile(50)).isLessThan(0.7 * before.percentile(50));
    assertThat(after.mean()).isLessThan(before.mean());
  }

  @Test
  void buffersAndStreamsNeedNoGuideEither() {
    float[] alone = restore(FAST, FRAME.depth()).depth().toFloatArray();
    float[] result = new float[alone.length];
    try (DepthStream stream = DepthStream.create(FAST)) {
      stream.restore(
          FrameBuffers.ofFloat(40, 30, FloatBuffer.wrap(FRAME.samples), 40)
              .withResult(FloatBuffer.wrap(result)));
      assertThat(result).isEqualTo(alone);
      stream.reset();
      assertThat(stream.restore(FRAME.depth()).depth().toFloatArray()).isEqualTo(alone);
    }
  }

  @Test
  void theResultStaysInTheDepthCamerasView() {
    Rig rig = Rig.of(CAMERA, CAMERA.scaledTo(80, 60), shift(0.05));
    Capture capture = Capture.unknown().withRig(rig).withUnit(0.01).withPose(shift(1));
    DepthMap result = restore(FAST, FRAME.depth().withCapture(capture)).depth();
    assertThat(result.toFloatArray())
        .isEqualTo(restore(FAST, FRAME.depth()).depth().toFloatArray());
    assertThat(result.capture().rig()).contains(Rig.aligned(CAMERA));
    assertThat(result.capture().pose().orElseThrow().apply(0, 0, 0))
        .containsExactly(new double[] {1.05, 0, 0}, within(1e-9));
  }

  @Test
  void radialDistancesStillBecomeDepth() {
    TestFrame wall =
        FRAME.edit((x, y, sample) -> 100 * Math.hypot(1, Math.hypot(x - 19.5, y - 14.5) / 35));
    Capture capture = Capture.unknown().withRig(Rig.aligned(CAMERA).withRadialDistances());
    DepthMap result = restore(FAST, wall.depth().withCapture(capture)).depth();
    assertThat(result.get(1, 1)).isCloseTo(100, within(0.5f));
  }

  @Test
  void aBlankGuideSetsTheSize() {
    TestFrame enlarged = TestFrame.of(40, 30, 120, 90);
    Guide blank = Guide.blank(120, 90);
    float[] result = TestFrame.restore(FAST, enlarged.depth(), blank).depth().toFloatArray();
    assertThat(Differences.between(result, enlarged.truth()).mean()).isLessThan(3);
    assertThat(blank.isBlank()).isTrue();
    assertThat(enlarged.guide().isBlank()).isFalse();
  }
}
