package io.github.depthmend.io;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.within;

import io.github.depthmend.Camera;
import io.github.depthmend.DepthMap;
import io.github.depthmend.Guide;
import io.github.depthmend.PixelLayout;
import io.github.depthmend.Pose;
import io.github.depthmend.Rig;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CalibrationTest {
  private static final String OWN =
      """
      {"formatVersion": 1,
       "depth": {"width": 64, "height": 48, "fx": 47.5, "fy": 47, "cx": 31, "cy": 24},
       "guide": {"width": 128, "height": 96, "fx": 120, "fy": 121, "cx": 60, "cy": 49, "distortion": [0.1, -0.2]},
       "rotation": [1, 0, 0, 0, 1, 0, 0, 0, 1], "translation": [0.025, 0, 0.004]}
      """;
  private static final Camera DEPTH = Camera.pinhole(64, 48, 47.5, 47, 31, 24);
  private static final Camera GUIDE =
      Camera.pinhole(128, 96, 120, 121, 60, 49).withDistortion(0.1, -0.2);
  private static final Rig RIG =
      Rig.of(DEPTH, GUIDE, Pose.of(Pose.identity().rotation(), new double[] {0.025, 0, 0.004}));

  private static final Map<String, String> GUIDES =
      Map.of(
          "opencv.yml",
          """
          %YAML:1.0
          ---
          image_width: 128
          image_height: 96
          camera_matrix: !!opencv-matrix
             rows: 3
             cols: 3
             dt: d
             data: [ 1.2e+02, 0., 60., 0., 121.,
                 49., 0., 0., 1. ]
          distortion_coefficients: !!opencv-matrix
             rows: 1
             cols: 5
             dt: d
             data: [ 0.1, -0.2, 0., 0., 0. ]
          """,
          "opencv.xml",
          """
          <?xml version="1.0"?>
          <opencv_storage>
          <cameraMatrix type_id="opencv-matrix"><rows>3</rows><cols>3</cols><dt>d</dt>
            <data>120. 0. 60. 0. 121.
              49. 0. 0. 1.</data></cameraMatrix>
          <distCoeffs type_id="opencv-matrix"><data>0.1 -0.2 0. 0.</data></distCoeffs>
          </opencv_storage>
          """,
          "ros.yaml",
          """
          height: 96
          width: 128
          distortion_model: "plumb_bob"
          D: [0.1, -0.2, 0.0, 0.0, 0.0]
          K: [120.0, 0.0, 60.0, 0.0, 121.0, 49.0, 0.0, 0.0, 1.0]
          ---
          """);

  private final List<String> notes = new ArrayList<>();

  private static InputFile file(String name, String text) {
    return InputFile.of(name, text.getBytes(UTF_8));
  }

  private Rig rigOf(InputFile... files) throws DepthFileException {
    return Calibration.of(List.of(files)).fit(64, 48, 128, 96, notes::add).rig().orElseThrow();
  }

  @Test
  void readsAndWritesVersionOneOfOurFormat() throws IOException {
    assertThat(rigOf(file("a.json", OWN))).isEqualTo(RIG);
    Rig other = Rig.of(DEPTH.withFisheye(0.1), GUIDE, RIG.pose()).withStereoBaseline(0.05);
    assertThat(rigOf(file("a.json", Calibration.toJson(other)))).isEqualTo(other);
    assertThat(notes).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"opencv.yml", "opencv.xml", "ros.yaml"})
  void readsACameraHoweverItWasSaved(String name) throws IOException {
    String text = GUIDES.get(name);
    for (byte[] saved :
        List.of(
            text.getBytes(UTF_8),
            ("\uFEFF" + text.replace("\n", "\r\n") + "\r\n \r\n").getBytes(UTF_8),
            text.replace(": ", ":\t").getBytes(UTF_8),
            text.replace(": ", ":\u00a0").getBytes(UTF_8),
            text.replaceFirst("\n +", "\n\t").getBytes(UTF_8),
            ("\uFEFF" + text).getBytes(UTF_16LE))) {
      assertThat(rigOf(InputFile.of(name, saved))).isEqualTo(Rig.aligned(GUIDE));
    }
  }

  @Test
  void joinsTheFilesOfARigByTheirNames() throws IOException {
    String open3d =
        "{\"width\": 64, \"height\": 48, \"intrinsic_matrix\": [47.5, 0, 0, 0, 47, 0, 31, 24, 1]}";
    assertThat(
            rigOf(
                file("rgb.yaml", GUIDES.get("ros.yaml")),
                file("pose.yml", "R: [1,0,0,0,1,0,0,0,1]\nT: [0.025, 0, 0.004]"),
                file("ir.json", open3d)))
        .isEqualTo(RIG);
  }

  @Test
  void rescalesToAnotherResolutionWithANote() throws IOException {
    Rig rig =
        Calibration.of(List.of(file("a.json", OWN)))
            .fit(32, 24, 128, 96, notes::add)
            .rig()
            .orElseThrow();
    assertThat(rig.depth()).contains(Camera.pinhole(32, 24, 23.75, 23.5, 15.25, 11.75));
    assertThat(notes).singleElement().asString().contains("64 x 48", "rescaled");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      "fy": 47,          |                          | lacks the field depth.fy
      [1, 0, 0, 0, 1     | [2, 0, 0, 0, 1           | no rotation
      "height": 48       | "height": 36             | another shape
      "distortion"       | "model": "fov", "distortion" | unknown distortion model "fov"
      "formatVersion": 1 | "formatVersion": 2       | format version 2
      47.5               | "47,5"                   | no finite number
      0.004]}            | 0.004]                   | not valid JSON
      """)
  void namesTheCause(String from, String to, String cause) {
    assertThatThrownBy(() -> rigOf(file("a.json", OWN.replace(from, to == null ? "" : to))))
        .isInstanceOf(DepthFileException.class)
        .hasMessageStartingWith("a.json ")
        .hasMessageContaining(cause);
  }

  @Test
  void hasLimitsOnSizeAndNesting() {
    assertThatThrownBy(() -> rigOf(file("a.json", OWN + " ".repeat(1 << 20))))
        .hasMessageContaining("limit of 1 MiB");
    for (String deep : List.of("[".repeat(9999), "a: " + "[".repeat(9999), "<a>".repeat(9999))) {
      assertThatThrownBy(() -> rigOf(file("a", deep))).hasMessageContaining("nested deeper");
    }
  }

  @Test
  void registeringNeedsAUnit() throws IOException {
    FrameReader reader = FrameReader.standard().withCalibration(Calibration.of("rig", RIG));
    DepthMap depth = DepthMap.ofFloat(64, 48, new float[64 * 48]);
    Guide guide = Guide.of(128, 96, PixelLayout.GREY, new byte[128 * 96]);
    assertThatThrownBy(() -> reader.assemble("d", depth, guide))
        .hasMessageContaining("does not state its unit");
    assertThat(reader.withUnit(0.001).assemble("d", depth, guide).capture().unit()).hasValue(0.001);
  }

  @Test
  void mutationsGiveARigOrAClearRefusal() {
    Random random = new Random(1);
    for (String text :
        Stream.concat(Stream.of(OWN), new TreeMap<>(GUIDES).values().stream()).toList()) {
      for (int round = 0; round < 400; round++) {
        byte[] bytes = text.getBytes(UTF_8);
        bytes[random.nextInt(bytes.length)] =
            (byte) "0-e[]{}:<>&*!\"\n\0".charAt(random.nextInt(16));
        Throwable failure = catchThrowable(() -> rigOf(InputFile.of("a", bytes)));
        assertThat(failure == null || failure instanceof DepthFileException)
            .as("%s of %s", failure, new String(bytes, UTF_8))
            .isTrue();
      }
    }
  }

  private Rig shared(String name, int depthWidth, int depthHeight, int width, int height)
      throws IOException {
    return Calibration.read(Path.of(System.getenv("DEPTHMEND_DATA"), name))
        .fit(depthWidth, depthHeight, width, height, notes::add)
        .rig()
        .orElseThrow();
  }

  @Test
  @EnabledIfEnvironmentVariable(named = "DEPTHMEND_DATA", matches = ".+")
  void readsWhatOtherProgramsWrote() throws IOException {
    for (String name : List.of("calibration.json", "TestCalibration.json")) {
      assertThat(shared("calibrations/azure/" + name, 640, 576, 1280, 720).pose().translation()[0])
          .isCloseTo(-0.032, within(0.001));
    }
    assertThat(shared("calibrations/kinect2", 512, 424, 1920, 1080).pose().translation()[0])
        .isCloseTo(-0.052, within(0.002));
    assertThat(shared("calibrations/open3d", 640, 480, 640, 480).guide().cx()).isEqualTo(319.5);
    assertThat(shared("unregistered/m3t", 848, 480, 960, 540).pose().translation()[0])
        .isEqualTo(0.01453388);
    assertThat(shared("unregistered/f200/cameras.txt", 640, 480, 640, 480).guide().fx())
        .isEqualTo(615.19519);
    // KITTI's scanner has x forward, and sits 27 cm behind the camera.
    assertThat(shared("calibrations/kitti", 0, 0, 1242, 375).pose().apply(10, 0, 0)[2])
        .isCloseTo(9.73, within(0.01));
  }
}
