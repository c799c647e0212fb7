package io.github.depthmend.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.github.depthmend.Camera;
import io.github.depthmend.Capture;
import io.github.depthmend.Pose;
import io.github.depthmend.Rig;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** One rig, as each program would describe it: the depth's camera is 5 cm to the guide's right. */
class CalibrationFormatsTest {
  private static final Camera DEPTH = Camera.pinhole(64, 48, 47.5, 47, 31, 24);
  private static final Camera GUIDE = Camera.pinhole(128, 96, 120, 121, 60, 49);

  /** It turns by 0.1 radians about y. */
  private static final Pose POSE =
      Pose.ofQuaternion(
          new double[] {0, Math.sin(0.05), 0, Math.cos(0.05)}, new double[] {0.05, 0, 0});

  private final List<String> notes = new ArrayList<>();

  /** Names and texts in turn. */
  private static Calibration read(String... files) throws DepthFileException {
    return Calibration.of(
        IntStream.range(0, files.length / 2)
            .mapToObj(i -> InputFile.of(files[2 * i], files[2 * i + 1].getBytes(UTF_8)))
            .toList());
  }

  private Rig rig(Calibration calibration) throws DepthFileException {
    return calibration.fit(64, 48, 128, 96, notes::add).rig().orElseThrow();
  }

  /** Both must put a few samples on the same pixels of the guide. */
  private static void assertSame(Rig actual, Rig expected) {
    for (double z : new double[] {0.5, 4}) {
      assertThat(seen(actual, 5, 40, z)).containsExactly(seen(expected, 5, 40, z), within(1e-3));
      assertThat(seen(actual, 50, 9, z)).containsExactly(seen(expected, 50, 9, z), within(1e-3));
    }
  }

  private static double[] seen(Rig rig, int column, int row, double z) {
    double[] ray = rig.depth().orElseThrow().ray(column, row);
    double[] point = rig.pose().apply(z * ray[0], z * ray[1], z);
    return rig.guide().project(point[0], point[1], point[2]);
  }

  private static String info(String frame, Camera camera, String more) {
    return "header:\n  frame_id: %s\nwidth: %s\nheight: %s\nk: [%s, 0, %s, 0, %s, %s, 0, 0, 1]\n%s\n---\n"
        .formatted(
            frame,
            camera.width(),
            camera.height(),
            camera.fx(),
            camera.cx(),
            camera.fy(),
            camera.cy(),
            more);
  }

  private static String transform(String parent, String child, double x, double angle) {
    return "{header: {frame_id: %s}, child_frame_id: %s, transform: {translation: {x: %s, y: 0, z: 0}, rotation: {x: 0, y: %s, z: 0, w: %s}}}"
        .formatted(parent, child, x, Math.sin(angle / 2), Math.cos(angle / 2));
  }

  @ParameterizedTest
  @ValueSource(strings = {"yml", "xml"})
  void readsOpenCvsStereoSample(String format) throws IOException {
    List<InputFile> files = new ArrayList<>();
    for (String name : List.of("intrinsics.", "extrinsics.")) {
      try (InputStream stream = getClass().getResourceAsStream("stereo/" + name + format)) {
        files.add(InputFile.of(name + format, stream.readAllBytes()));
      }
    }
    Calibration pair = Calibration.of(files);
    assertSame(rig(pair), Rig.of(DEPTH, GUIDE, POSE));
    assertThat(notes).anyMatch(note -> note.contains("also has a rectified camera"));
    Rig rectified = rig(pair.withRectified(true, true));
    // Rectified images share their rows.
    assertThat(seen(rectified, 5, 40, 0.5)[1]).isCloseTo(40, within(1e-6));
    assertThat(rectified.pose().translation())
        .containsExactly(new double[] {0.05, 0, 0}, within(1e-9));
    Rig swapped =
        pair.withCameraNames("2", "1").fit(128, 96, 64, 48, notes::add).rig().orElseThrow();
    assertSame(swapped, Rig.of(GUIDE, DEPTH, POSE.inverse()));
  }

  @Test
  void framesNamesGiveTheDirectionOfTransforms() throws IOException {
    String chain =
        "transforms:\n- %s\n---\ntransforms:\n- %s\n---\n"
            .formatted(transform("base", "a", 0.25, 0.1), transform("base", "b", 0.2, 0));
    Rig expected = Rig.of(DEPTH, GUIDE, POSE);
    assertSame(
        rig(
            read(
                "depth.yaml",
                info("a", DEPTH, ""),
                "rgb.txt",
                info("/b", GUIDE, ""),
                "tf.yaml",
                chain)),
        expected);
    Calibration alone = read("tf.yaml", chain);
    assertThat(alone.isPoseAlone()).isTrue();
    assertSame(rig(alone.withCameras(DEPTH, GUIDE, "a", "b")), expected);
    assertThat(notes).isEmpty();
    assertThatThrownBy(() -> rig(alone)).hasMessageContaining("has a pose but no camera");
    Calibration backwards =
        read("tf.yaml", "transforms:\n- " + transform("ir_optical", "rgb_optical", 0.05, 0.1));
    assertSame(
        rig(backwards.withCameras(DEPTH, GUIDE, "", "")), Rig.of(DEPTH, GUIDE, POSE.inverse()));
  }

  @Test
  void onlyASavedMessageIsColumnByColumn() throws IOException {
    String pose = "rotation: %s\ntranslation: [0.05, 0, 0]\n";
    String columns = pose.formatted(Arrays.toString(POSE.inverse().rotation())) + "---\n";
    String rows = pose.formatted(Arrays.toString(POSE.rotation()));
    for (String text : List.of(columns, rows)) {
      assertSame(
          rig(read("e.yaml", text).withCameras(DEPTH, GUIDE, "", "")), Rig.of(DEPTH, GUIDE, POSE));
    }
    assertThat(notes).hasSize(2).allMatch(note -> note.contains("column by column"));
    assertSame(
        rig(read("color_to_depth.yaml", rows).withCameras(DEPTH, GUIDE, "", "")),
        Rig.of(DEPTH, GUIDE, POSE.inverse()));
  }

  @Test
  void aRectifiedImageTakesRAndP() throws IOException {
    String rectified =
        "d: [0.2]\nr: %s\np: [120, 0, 60, 0, 0, 121, 49, 0, 0, 0, 1, 0]"
            .formatted(Arrays.toString(POSE.rotation()));
    Camera raw = Camera.pinhole(128, 96, 130, 130, 64, 48);
    Calibration files =
        read(
            "depth.yaml",
            info("a", DEPTH, ""),
            "color.yaml",
            info("b", raw, rectified),
            "pose.yaml",
            "R: [1,0,0,0,1,0,0,0,1]\nT: [0, 0, 0]");
    assertThat(rig(files.forFrame("d/1.png", "correct/1.png")).guide())
        .isEqualTo(raw.withDistortion(0.2));
    assertThat(notes).singleElement().asString().contains("taken to be raw");
    Rig turned = Rig.of(DEPTH, GUIDE, Pose.of(POSE.rotation(), new double[3]));
    assertSame(rig(files.forFrame("d/1.png", "image_rect_color/1.png")), turned);
    assertSame(rig(files.withRectified(false, true)), turned);
  }

  @Test
  void readsAStereoPairInRosIni() throws IOException {
    String camera =
        """
        # oST version 5.0 parameters

        [image]

        width
        %s

        height
        %s

        [narrow_stereo/%s]

        camera matrix
        %4$s 0.000000 %6$s
        0.000000 %5$s %7$s
        0.000000 0.000000 1.000000

        distortion
        0.000000 0.000000 0.000000 0.000000 0.0000

        rectification
        1 0 0
        0 1 0
        0 0 1

        projection
        %4$s 0.000000 %6$s %8$s
        0.000000 %5$s %7$s 0.000000
        0.000000 0.000000 1.000000 0.000000
        """;
    String pair =
        camera.formatted(64, 48, "left", 47.5, 47, 31, 24, 0)
            + camera.formatted(128, 96, "right", 120, 121, 60, 49, -6);
    assertSame(
        rig(read("ost.txt", pair)),
        Rig.of(DEPTH, GUIDE, Pose.of(Pose.identity().rotation(), new double[] {-0.05, 0, 0})));
    assertThat(notes).singleElement().asString().contains("left,right");
  }

  @Test
  void kalibrsChainIsFollowedPastOtherCameras() throws IOException {
    double[] r = POSE.rotation();
    String chain =
        """
        cam0: {intrinsics: [47.5, 47, 31, 24], resolution: [64, 48], rostopic: /infra1/image}
        cam1:
          intrinsics: [50, 50, 31, 24]
          resolution: [64, 48]
          rostopic: /infra2/image
          T_cn_cnm1: [[%s, 0, %s, -0.1], [0, 1, 0, 0], [%s, 0, %s, 0], [0, 0, 0, 1]]
        cam2:
          camera_model: pinhole
          distortion_model: radtan
          distortion_coeffs: [0.1, 0, 0.01, 0]
          intrinsics: [120, 121, 60, 49]
          resolution: [128, 96]
          rostopic: /color/image
          T_cn_cnm1: [[1, 0, 0, 0.15], [0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]]
        """
            .formatted(r[0], r[2], r[6], r[8]);
    assertSame(
        rig(read("camchain.yaml", chain)), Rig.of(DEPTH, GUIDE.withDistortion(0.1, 0, 0.01), POSE));
    assertThat(notes).singleElement().asString().contains("cam0,cam2");
    assertThat(
            rig(read("camchain.yaml", chain).withCameraNames("cam1", "cam2"))
                .pose()
                .translation()[0])
        .isCloseTo(0.15, within(1e-9));
    assertThatThrownBy(() -> rig(read("c.yaml", chain.replace("pinhole", "omni"))))
        .hasMessageContaining("omni");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "120 0 60\r\n0 121 49\r\n0 0 1\r\n",
        "# K\n1.2e+02,0,60\n0,121,49\n0,0,1",
        "[[120.   0.  60.]\n [  0. 121.  49.]\n [  0.   0.   1.]]",
        "120 0 0; 0 121 0; 60 49 1",
        "120 0 60 0\n0 121 49 0\n0 0 1 0\n0 0 0 1",
        "{\"width\": 128, \"height\": 96, \"fx\": 120, \"fy\": 121, \"ppx\": 60, \"ppy\": 49}",
        "{\"formatVersion\": 3, \"depth\": 16, \"intrinsics\": [120, 0, 60, 0, 121, 49, 0, 0, 1]}"
      })
  void readsACameraAlone(String text) throws IOException {
    assertThat(rig(read("k.txt", text))).isEqualTo(Rig.aligned(GUIDE));
  }

  @Test
  void readsScanNetsFolder() throws IOException {
    String identity = "1 0 0 0\n0 1 0 0\n0 0 1 0\n0 0 0 1\n";
    Calibration folder =
        read(
            "extrinsic_color.txt",
            identity,
            "extrinsic_depth.txt",
            identity,
            "intrinsic_color.txt",
            "120 0 60 0\n0 121 49 0\n0 0 1 0\n0 0 0 1\n",
            "intrinsic_depth.txt",
            "47.5 0 31 0\n0 47 24 0\n0 0 1 0\n0 0 0 1\n");
    assertSame(rig(folder), Rig.of(DEPTH, GUIDE, Pose.identity()));
    assertThat(folder.fit(64, 48, 0, 0, notes::add).rig()).contains(Rig.aligned(DEPTH));
  }

  @Test
  void eachOfBopsImagesHasItsCameraAndUnit() throws IOException {
    Calibration scene =
        read(
            "scene_camera.json",
            "{\"1\": {\"cam_K\": [99, 0, 9, 0, 99, 9, 0, 0, 1], \"depth_scale\": 1.0}, \"12\": {\"cam_K\": [120, 0, 60, 0, 121, 49, 0, 0, 1], \"depth_scale\": 0.1}}");
    Capture capture =
        scene.forFrame("000001/depth/000012.png", "").fit(128, 96, 128, 96, notes::add);
    assertThat(capture.rig()).contains(Rig.aligned(GUIDE));
    assertThat(capture.unit()).hasValue(0.0001);
    assertThatThrownBy(() -> scene.forFrame("depth/000002.png", ""))
        .hasMessageContaining("none with the name or number of depth/000002.png");
  }

  @Test
  void aFileServesItsFrameOrItsSequence() throws IOException {
    String kitti =
        "P0: %1$s\nP2: %1$s\nP3: 77 0 60 0 0 77 49 0 0 0 1 0\nR_rect 1 0 0 0 1 0 0 0 1\nTr_velo_cam 0 -1 0 0 0 0 -1 0 1 0 0 0\n";
    Calibration all =
        read(
            "c/0000.txt",
            kitti.formatted("100 0 60 0 0 100 49 0 0 0 1 0"),
            "c/0001.txt",
            kitti.formatted("110 0 60 0 0 110 49 0 0 0 1 0"),
            "c/0002.txt",
            "P0: 1 2 3");
    assertThat(rig(all.forFrame("velodyne/0000/000001.bin", "")).guide().fx()).isEqualTo(100);
    assertThat(rig(all.forFrame("velodyne/scan_1.bin", "")).guide().fx()).isEqualTo(110);
    assertThat(rig(all.forFrame("velodyne/0001.bin", "image_3/0001.png")).guide().fx())
        .isEqualTo(77);
    assertThatThrownBy(() -> all.forFrame("0002.bin", "")).hasMessageStartingWith("c/0002.txt");
  }

  @Test
  void aZedsModeFollowsFromTheSize() throws IOException {
    Calibration zed =
        read(
            "SN1.conf",
            "[LEFT_CAM_2K]\nfx=1060\nfy=1061\ncx=1100\ncy=620\nk1=-0.05\n\n[LEFT_CAM_HD]\nfx = 530\nfy = 531\ncx=640.5\ncy=362\nk1=-0.05\np2=0.001\n\n[STEREO]\nBaseline=120\n");
    Camera hd = Camera.pinhole(1280, 720, 530, 531, 640.5, 362);
    assertThat(zed.fit(1280, 720, 1280, 720, notes::add).rig()).contains(Rig.aligned(hd));
    assertThat(zed.withRectified(false, false).fit(1280, 720, 1280, 720, notes::add).rig())
        .contains(Rig.aligned(hd.withDistortion(-0.05, 0, 0, 0.001)));
    assertThatThrownBy(() -> rig(zed)).hasMessageContaining("no mode of 128 x 96");
  }

  @Test
  void anOaksDepthIsTheRightCamerasUnlessItHasTheGuidesSize() throws IOException {
    String camera =
        "[%s, {\"width\": %s, \"height\": %s, \"cameraType\": 0, \"distortionCoeff\": [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0], \"intrinsicMatrix\": %s, \"extrinsics\": {\"toCameraSocket\": %s, \"rotationMatrix\": %s, \"translation\": {\"x\": %s, \"y\": 0, \"z\": 0}}}]";
    String identity = "[[1, 0, 0], [0, 1, 0], [0, 0, 1]]";
    String mono = "[[95, 0, 62.5], [0, 94, 52.5], [0, 0, 1]]";
    Calibration oak =
        read(
            "eeprom.json",
            "{\"version\": 7, \"cameraData\": [%s, %s, %s], \"stereoRectificationData\": {\"leftCameraSocket\": 1, \"rightCameraSocket\": 2, \"rectifiedRotationLeft\": %s, \"rectifiedRotationRight\": %s}}"
                .formatted(
                    camera.formatted(2, 128, 104, mono, 0, identity, 5),
                    camera.formatted(1, 128, 104, mono, 2, identity, -7.5),
                    camera.formatted(
                        0, 128, 96, "[[120, 0, 60], [0, 121, 49], [0, 0, 1]]", -1, "[]", 0),
                    identity,
                    Arrays.toString(POSE.inverse().rotation())));
    assertSame(rig(oak), Rig.of(DEPTH, GUIDE, POSE));
    assertThat(rig(oak.withCameraNames("left", "color")).pose().translation()[0])
        .isCloseTo(-0.025, within(1e-9));
    Capture aligned = oak.fit(128, 96, 128, 96, notes::add);
    assertThat(aligned.rig()).contains(Rig.aligned(GUIDE));
    assertThat(aligned.unit()).hasValue(0.001);
  }

  @Test
  void anEarlyAzureKinectHasItsSquarerModes() throws IOException {
    String camera =
        "{\"Purpose\": \"CALIBRATION_CameraPurpose%s\", \"SensorWidth\": %s, \"SensorHeight\": %s, \"Rt\": {\"Rotation\": [1, 0, 0, 0, 1, 0, 0, 0, 1], \"Translation\": [0, 0, 0]}, \"Intrinsics\": {\"ModelType\": \"BrownConrady\", \"ModelParameters\": [0.5, 0.25, 0.5, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0]}}";
    Calibration early =
        read(
            "c.json",
            "{\"CalibrationInformation\": {\"Cameras\": [%s, %s]}}"
                .formatted(
                    camera.formatted("Depth", 1024, 1024),
                    camera.formatted("PhotoVideo", 4096, 2304)));
    // At half size, the calibrated part has 1152 rows, and starts at row 192.
    assertThat(early.fit(640, 576, 2048, 1536, notes::add).rig().orElseThrow().guide())
        .isEqualTo(Camera.pinhole(2048, 1536, 1024, 1152, 1023.5, 479.5));
  }

  @Test
  void otherFilesInARigsFolderDoNoHarm() throws IOException {
    Rig own = Rig.of(DEPTH, GUIDE, POSE);
    Calibration folder =
        read(
            "desktop.ini",
            "[.ShellClassInfo]\nIconIndex=0\n",
            "rig.json",
            Calibration.toJson(own),
            "times.txt",
            "10 11 12 13 14 15 16 17 18");
    assertThat(rig(folder)).isEqualTo(own);
    assertThat(notes).singleElement().asString().contains("without the numbers in times.txt");
  }

  @Test
  void theRefusalOfAnUnknownFileListsTheFormats() {
    assertThatThrownBy(() -> read("notes.yaml", "depth: 3\nk: 2\nP2: none\n"))
        .hasMessageContainingAll("OpenCV", "ROS", "Kalibr", "KITTI", "ZED", "BOP", "DepthAI");
  }

  @Test
  void aPcdMayStartWithAnyComment() throws IOException {
    String pcd =
        "# by my scanner\n# in the hall\nVERSION 0.7\nFIELDS x y z\nPOINTS 1\nDATA ascii\n1 2 3\n";
    try (InputStream picture = getClass().getResourceAsStream("colours.bmp")) {
      Frame frame =
          FrameReader.standard()
              .withCalibration(read("k.txt", "40 0 18 0 40 14 0 0 1"))
              .readAny(
                  InputFile.of("a.pcd", pcd.getBytes(UTF_8)),
                  InputFile.of("c.bmp", picture.readAllBytes()).image(),
                  null,
                  null);
      assertThat(frame.points().orElseThrow().toFloatArray()).containsExactly(1, 2, 3);
    }
  }
}
