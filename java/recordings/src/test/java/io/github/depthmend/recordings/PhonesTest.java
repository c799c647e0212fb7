package io.github.depthmend.recordings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.github.depthmend.Camera;
import io.github.depthmend.Capture;
import io.github.depthmend.Confidence;
import io.github.depthmend.io.Frame;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Exports that were made to their makers' descriptions, all of one capture. */
class PhonesTest {
  @ParameterizedTest
  @CsvSource({
    "capture.r3d, Record3D, true",
    "record3d, Record3D, false",
    "polycam.zip, Polycam, true",
    "arkitscenes.zip, ARKitScenes, true",
    "scene.sens, ScanNet, false"
  })
  void givesDepthCamerasConfidenceAndPoses(String name, String format, boolean confident)
      throws IOException {
    try (Recording recording = Recording.open(Samples.CASES.resolve(name))) {
      assertThat(recording.format()).isEqualTo(format);
      Frames frames = recording.frames(Selection.standard());
      assertThat(recording.damage()).isEmpty();
      boolean scanNet = format.equals("ScanNet");
      assertThat(frames.time(1).minus(frames.time(0)).toMillis()).isEqualTo(scanNet ? 33 : 40);
      for (int n = 0; n < 2; n++) {
        Frame frame = frames.read(n);
        assertThat(frame.depth().get(20, 1) * frame.capture().unit().orElseThrow())
            .isCloseTo(1.307 + 0.011 * n, within(1e-6));
        assertThat(frame.guide().rgb(4, 4) >> 8 & 0xff).isCloseTo(40 + 30 * n, within(3));
        assertThat(frames.camera(n))
            .contains(Camera.pinhole(64, 48, scanNet ? 62 : 62 + n, 63, 31, 24));
        assertThat(frame.capture().pose().orElseThrow().apply(1, 2, 4))
            .containsExactly(new double[] {n + 4, 4, 2}, within(1e-6));
        assertThat(frame.depth().confidence().filter(Confidence::hasArKitLevels).isPresent())
            .isEqualTo(confident);
      }
    }
  }

  @Test
  void scanNetsDepthHasItsOwnCameraAndALostFrameNoPose() throws IOException {
    Capture capture =
        Recording.open(Samples.CASES.resolve("scene.sens"))
            .frames(Selection.standard())
            .read(2)
            .capture();
    assertThat(capture.pose()).isEmpty();
    assertThat(capture.rig().orElseThrow().depth())
        .contains(Camera.pinhole(32, 24, 30, 31, 15.5, 11.5));
    assertThat(capture.rig().orElseThrow().pose().translation())
        .containsExactly(new double[] {0.05, 0, 0}, within(1e-6));
  }

  @Test
  void arKitScenesOtherSizesCanBeNamed() throws IOException {
    try (Recording recording = Recording.open(Samples.CASES.resolve("arkitscenes.zip"))) {
      assertThat(recording.frames(Selection.standard().withGuideTrack("lowres_wide")).camera(0))
          .contains(Camera.pinhole(32, 24, 31, 31.5, 15.25, 11.75));
      assertThat(
              recording
                  .frames(Selection.standard().withDepthTrack("highres_depth"))
                  .read(0)
                  .depth()
                  .confidence())
          .isEmpty();
    }
  }
}
