package io.github.depthmend;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.depthmend.internal.jni.generated.Depthmend;
import io.github.depthmend.internal.jni.generated.Depthmend.depthmend_camera;
import io.github.depthmend.internal.jni.generated.Depthmend.depthmend_input;
import io.github.depthmend.internal.jni.generated.Depthmend.depthmend_options;
import io.github.depthmend.internal.jni.generated.Depthmend.depthmend_output;
import io.github.depthmend.internal.jni.generated.Depthmend.depthmend_restorer;
import io.github.depthmend.internal.jni.generated.Depthmend.depthmend_rig;
import io.github.depthmend.internal.jni.generated.Depthmend.depthmend_summary;
import org.bytedeco.javacpp.BytePointer;
import org.bytedeco.javacpp.FloatPointer;
import org.bytedeco.javacpp.PointerScope;
import org.bytedeco.javacpp.ShortPointer;
import org.junit.jupiter.api.Test;

/** The C API, called as a C program would with its defaults, gives what the Java API does. */
class CInterfaceTest {
  private static final Camera SENSOR = Camera.pinhole(64, 48, 70, 70, 31.5, 23.5);
  private static final Camera COLOUR = Camera.pinhole(160, 120, 130, 130, 79.5, 59.5);
  private static final Stage STAGE = Stage.of(3000, new Stage.Card(-230, 90, -180, 110, 1000));

  private static void describe(Camera camera, depthmend_camera struct) {
    struct.width(camera.width()).height(camera.height());
    struct.fx(camera.fx()).fy(camera.fy()).cx(camera.cx()).cy(camera.cy());
  }

  private static float[] processInC(short[] samples, byte[] bgr, depthmend_summary summary) {
    depthmend_options options = new depthmend_options();
    Depthmend.depthmend_default_options(options, options.sizeof());
    depthmend_rig rig = new depthmend_rig().zero();
    describe(SENSOR, rig.size(rig.sizeof()).source());
    describe(COLOUR, rig.target());
    rig.pose().translation(0, 62.5).rotation().put(Pose.identity().rotation());
    depthmend_input input = new depthmend_input().zero();
    input.size(input.sizeof()).rig(rig);
    input
        .depth()
        .data(new ShortPointer(samples))
        .format(Depthmend.DEPTHMEND_FORMAT_UINT16)
        .width(64)
        .height(48);
    input
        .guide()
        .data(new BytePointer(bgr))
        .format(Depthmend.DEPTHMEND_FORMAT_BGR)
        .width(160)
        .height(120);
    float[] result = new float[160 * 120];
    FloatPointer place = new FloatPointer(result.length);
    depthmend_output output = new depthmend_output().zero();
    output.size(output.sizeof()).depth().data(place);
    depthmend_restorer restorer = Depthmend.depthmend_create();
    int status = Depthmend.depthmend_process(restorer, options, input, output, summary, null, null);
    Depthmend.depthmend_destroy(restorer);
    assertThat(status).isEqualTo(Depthmend.DEPTHMEND_OK);
    place.get(result);
    return result;
  }

  @Test
  @SuppressWarnings("try") // The scope frees the structs.
  void aSensorsFrameGivesTheSameBits() {
    assertThat(NativeSupport.loadFailure()).isEmpty();
    float[] measured = STAGE.measure(SENSOR, 62.5, 3, 1).toFloatArray();
    short[] samples = new short[measured.length];
    for (int i = 0; i < samples.length; i++) {
      samples[i] = (short) (i % 37 == 0 ? 65535 : i % 11 == 0 ? 0 : (int) measured[i]);
    }
    byte[] bgr = TestFrame.of(1, 1, 160, 120).rgb;
    Pose pose = Pose.of(Pose.identity().rotation(), new double[] {0.0625, 0, 0});
    Capture capture = Capture.unknown().withRig(Rig.of(SENSOR, COLOUR, pose)).withUnit(0.001);
    Restoration expected =
        TestFrame.restore(
            Options.of(Preset.ACCURATE),
            DepthMap.ofUnsigned16(64, 48, samples).withCapture(capture),
            Guide.of(160, 120, PixelLayout.BGR, bgr));
    assertThat(expected.depth().get(0, 0)).isNaN();
    try (PointerScope scope = new PointerScope()) {
      depthmend_summary summary = new depthmend_summary().zero();
      assertThat(processInC(samples, bgr, summary.size(summary.sizeof())))
          .isEqualTo(expected.depth().toFloatArray());
      assertThat(summary.assumed_marker()).isEqualTo(65535);
      assertThat(summary.missing_share()).isEqualTo(expected.summary().missingShare());
      assertThat(summary.guessed_share()).isEqualTo(expected.summary().guessedShare());
    }
  }
}
