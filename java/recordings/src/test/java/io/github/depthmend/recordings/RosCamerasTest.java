package io.github.depthmend.recordings;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.github.depthmend.Camera;
import io.github.depthmend.DepthRestorer;
import io.github.depthmend.Guide;
import io.github.depthmend.Options;
import io.github.depthmend.Pose;
import io.github.depthmend.Preset;
import io.github.depthmend.Rig;
import io.github.depthmend.io.Calibration;
import io.github.depthmend.io.Frame;
import io.github.depthmend.io.InputFile;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Every field of a bag that bears on geometry is used, or gets a message. */
class RosCamerasTest {
  private static final Camera NEAR = Camera.pinhole(32, 24, 30, 31, 15.5, 11.5);
  private static final Camera WIDE = Camera.pinhole(64, 48, 62, 63, 31, 24);

  private final Recording bag = Recording.open(Samples.CASES.resolve("cameras.mcap"));

  RosCamerasTest() throws IOException {}

  private Frames frames(String namespace) throws IOException {
    return bag.frames(Samples.in(namespace, bag));
  }

  private static Rig rig(Frames frames) throws IOException {
    return frames.read(0).capture().rig().orElseThrow();
  }

  private static void assertTakesTo(Pose pose, double x, double y, double z) {
    assertThat(pose.apply(1, 2, 3)).containsExactly(new double[] {x, y, z}, within(1e-5));
  }

  private static List<String> doubts(Frames frames) {
    return frames.notes().stream().filter(note -> !note.contains("several streams")).toList();
  }

  @ParameterizedTest
  @CsvSource({"flat,", "kinect,", "body, no optical frame", "half, no optical frame"})
  void findsEachCameraAndTheWayBetweenThem(String namespace, String note) throws IOException {
    Frames frames = frames(namespace);
    assertThat(rig(frames).depth()).contains(NEAR);
    assertThat(rig(frames).guide()).isEqualTo(WIDE);
    assertTakesTo(rig(frames).pose(), 1.05, 2, 3);
    assertThat(doubts(frames).isEmpty()).isEqualTo(note == null);
    assertThat(doubts(frames)).allMatch(text -> text.contains(note));
  }

  @Test
  void framesThatMayBeNoOpticalOnesAreNamed() throws IOException {
    assertTakesTo(rig(frames("doubt")).pose(), 1, 1.95, 3);
    assertThat(doubts(frames("doubt")))
        .singleElement()
        .asString()
        .contains("doubt_d_link", "optical");
  }

  @Test
  void theInfoOfAParentNamespaceIsNotAnotherFrames() {
    assertThatThrownBy(() -> frames("parent"))
        .hasMessageContaining("lacks a CameraInfo for /parent/depth/image_raw");
  }

  @ParameterizedTest
  @ValueSource(strings = {"tx", "txtf", "txonly"})
  void aBaselineInPCountsOnce(String namespace) throws IOException {
    assertTakesTo(rig(frames(namespace)).pose(), 0.95, 2, 3);
  }

  @Test
  void aRectifiedImageTakesRAndPAndARawOneKAndD() throws IOException {
    Rig rig = rig(frames("turn"));
    assertThat(rig.depth()).contains(Camera.pinhole(64, 48, 58, 58, 30, 23));
    assertThat(rig.guide()).isEqualTo(WIDE.withDistortion(0.1));
    assertTakesTo(
        rig.pose(), Math.cos(0.03) - 3 * Math.sin(0.03), 2, Math.sin(0.03) + 3 * Math.cos(0.03));
  }

  @Test
  void aRegionAndBinningMoveTheCamera() throws IOException {
    assertThat(rig(frames("binned")))
        .isEqualTo(Rig.aligned(Camera.pinhole(64, 48, 50, 50, 29.5, 23.5)));
    assertThat(frames("binned").read(0).notes()).isEmpty();
  }

  @Test
  void realSensesExtrinsicsAreColumnByColumn() throws IOException {
    try (Recording recorded = Recording.open(Samples.CASES.resolve("realsense.db3"))) {
      for (Frames frames : List.of(frames("published"), recorded.frames(Selection.standard()))) {
        assertThat(rig(frames).depth()).contains(NEAR);
        assertThat(rig(frames).guide()).isEqualTo(WIDE);
        assertTakesTo(
            rig(frames).pose(),
            0.05 + Math.cos(0.03) + 3 * Math.sin(0.03),
            2,
            3 * Math.cos(0.03) - Math.sin(0.03));
      }
    }
  }

  @Test
  void eachRealSenseFrameHasItsOwnUnit() throws IOException {
    try (Recording recording = Recording.open(Samples.CASES.resolve("realsense.db3"))) {
      Frames frames = recording.frames(Selection.standard());
      assertThat(Samples.remarks(recording, frames))
          .singleElement()
          .asString()
          .contains("changes its depth unit");
      for (int n = 0; n < 3; n++) {
        assertThat(frames.read(n).capture().unit()).hasValue(0.001);
        assertThat(frames.read(n).depth().get(3, 0)).isEqualTo(1000 + 11 * n);
        assertThat(frames.read(n).guide().rgb(3, 0)).isEqualTo(0x808080);
      }
    }
  }

  @Test
  void aPoseAloneCompletesTheCameras() throws IOException {
    assertThatThrownBy(() -> frames("apart")).hasMessageContaining("the pose alone will do");
    byte[] pose =
        "rotation: [1, 0, 0, 0, 1, 0, 0, 0, 1]\ntranslation: [0.05, 0, 0]\n".getBytes(UTF_8);
    Rig rig =
        rig(
            bag.frames(
                Samples.in("apart", bag)
                    .withCalibration(Calibration.of(List.of(InputFile.of("pose.yaml", pose))))));
    assertThat(rig.depth()).contains(NEAR);
    assertTakesTo(rig.pose(), 1.05, 2, 3);
  }

  @Test
  void aD405sUnitIsDoubtedUntilItIsGiven() throws IOException {
    assertThat(doubts(frames("close"))).singleElement().asString().contains("0.1 mm", "10000");
    assertThat(doubts(bag.frames(Samples.in("close", bag).withUnit(1e-4)))).isEmpty();
  }

  @Test
  void anotherRealSenseMaySeeFar() throws IOException {
    assertThat(frames("wide").read(0).depth().get(1, 0)).isEqualTo(5000);
    assertThat(doubts(frames("wide"))).isEmpty();
  }

  @Test
  void aScanKeepsItsReturnsAndItsWayToTheCamera() throws IOException {
    Frame frame = frames("lidar").read(0);
    assertThat(frame.points().orElseThrow().size()).isEqualTo(2);
    assertTakesTo(frame.capture().rig().orElseThrow().pose(), -2, -3, 0.9);
    try (DepthRestorer restorer = DepthRestorer.create(Options.of(Preset.FAST))) {
      // The point at 2, -0.5, 0.25.
      assertThat(restorer.restore(frame.points().orElseThrow(), frame.guide()).depth().get(47, 16))
          .isCloseTo(1.9f, within(0.02f));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"rggb", "bggr", "gbrg", "grbg"})
  void aMosaicGivesItsColours(String pattern) throws IOException {
    Guide guide = frames(pattern).read(0).guide();
    for (int corner = 0; corner < 4; corner++) {
      assertThat(guide.rgb(corner % 2, corner / 2)).isEqualTo(0xc8281e);
      assertThat(guide.rgb(62 + corner % 2, 46 + corner / 2)).isEqualTo(0x145adc);
    }
  }

  @Test
  void posesComeFromTfAtEachFramesTime() throws IOException {
    Recording robot = Recording.open(Samples.CASES.resolve("robot.mcap"));
    Frames frames = robot.frames(Samples.in("camera", robot));
    for (int i = 0; i < 2; i++) {
      double seconds = i == 0 ? 0.025 : 0.15;
      assertThat(frames.read(i).capture().pose()).isEqualTo(frames.pose(i));
      assertThat(frames.pose(i).orElseThrow().apply(0, -1, 1))
          .containsExactly(
              new double[] {seconds + Math.cos(2 * seconds), 7 + Math.sin(2 * seconds), 1.5},
              within(1e-9));
    }
    assertThat(frames.pose(2)).isEmpty();
    assertThat(frames.frameId(0)).contains("camera_optical");
    // An old driver's fixed links do not say that the camera stood still.
    assertThat(robot.frames(Samples.in("tripod", robot)).pose(0)).isEmpty();
  }
}
