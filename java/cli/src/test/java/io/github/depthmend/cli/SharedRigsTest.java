package io.github.depthmend.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.depthmend.DepthMap;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The calibrations of the shared data's rigs/README.md, and the edge check on its real frames. */
@EnabledIfEnvironmentVariable(named = "DEPTHMEND_DATA", matches = ".+")
class SharedRigsTest extends Workspace {
  private static final String DATA = System.getenv("DEPTHMEND_DATA") + "/";

  /** In the command, @ stands for the data's folder. */
  private Run shared(String command) {
    return run(command.replace("@", DATA));
  }

  private void assertRight(String result, String truth) throws IOException {
    assertThat(Cards.wrongShare(read(result), read(DATA + "rigs/" + truth))).isLessThan(0.02);
  }

  @ParameterizedTest
  @CsvSource({
    "rect-image-ros-yaml, depth.png, image_rect_color.png, calib --input-scale 1000",
    "realsense-extrinsics-echo, depth.png, guide.png, calib --input-scale 1000",
    "tf-echo-direction, depth.png, guide.png, calib --input-scale 1000",
    "opencv-stereo-sample-xml, depth.png, guide.png, calib --input-scale 1000",
    "opencv-stereo-mm, depth.png, color.png, calib --input-scale 1000 --fix-pose millimetres",
    "kalibr, depth.png, color.png, camchain.yaml --input-scale 1000",
    "plain-matrix, depth.png, color.png, intrinsic.txt --input-scale 1000",
    "kitti-tracking, scan.bin, guide.png, 0000.txt --output-scale 1000",
    "kitti-tracking, ../pcd-first-comment/scan.pcd, guide.png, 0000.txt --output-scale 1000"
  })
  void aRigIsRegistered(String rig, String depth, String guide, String calibration)
      throws IOException {
    String in = "@rigs/" + rig + "/";
    Run run =
        shared(
            "restore --output ~/o.png --depth "
                + in
                + depth
                + " --guide "
                + in
                + guide
                + " --calibration "
                + in
                + calibration);
    assertThat(run.succeeded().err()).doesNotContain("edges");
    assertRight("o.png", rig + "/truth.png");
  }

  @ParameterizedTest
  @CsvSource({
    "f200/0_depth.png, f200/0_color.png, f200/cameras.txt --input-scale 10000",
    "m3t/depth.png, m3t/color.png, m3t"
  })
  void aRealCalibrationGetsAWarningOnlyIfItIsWrong(String depth, String guide, String files) {
    String command =
        ("restore --preset fast --output ~/o.npy --depth #"
                + depth
                + " --guide #"
                + guide
                + " --calibration #"
                + files)
            .replace("#", "@unregistered/");
    assertThat(shared(command).succeeded().err()).doesNotContain("edges");
    assertThat(shared(command + " --fix-pose invert").err()).contains("drop invert");
  }

  @Test
  void eachFrameOfAChangingModeHasItsCamera() throws IOException {
    assertThat(
            shared("batch --recording @rigs/mode-change/take.bag --output ~/o").succeeded().err())
        .contains("8 restored");
    for (String number : List.of("000003", "000004")) {
      assertThat(json("o/intrinsic/" + number + ".json").get("width").getAsInt())
          .isEqualTo(read("o/depth/" + number + ".png").width());
    }
  }

  @Test
  void aUnitOfATenthOfAMillimetreIsNamed() {
    assertThat(shared("batch --recording @rigs/d405-unit/take.bag --output ~/o").succeeded().err())
        .contains("its unit were 10 times smaller: give --input-scale 10000");
  }

  @Test
  void aTranslationInMillimetresIsNamed() {
    Run run =
        shared(
            "restore --output ~/o.png --input-scale 1000 --depth #depth.png --guide #color.png --calibration #calib"
                .replace("#", "@rigs/opencv-stereo-mm/"));
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("add --fix-pose millimetres");
  }

  @Test
  void eachFrameTakesItsOwnFile() throws IOException {
    shared(
            "batch --output ~/o --format png --output-scale 1000 --depth #velodyne --guide #image_2 --calibration #calib"
                .replace("#", "@rigs/kitti-per-frame/"))
        .succeeded();
    assertRight("o/000000.png", "kitti-per-frame/truth/000000.png");
    assertRight("o/000001.png", "kitti-per-frame/truth/000001.png");
  }

  @Test
  void anExportSaysWhenItsImagesDoNotFitAndOffersSomeThatDo() throws IOException {
    String command = "batch --recording @rigs/distorted-output/take.bag --write-color --output ~/o";
    assertThat(shared(command).succeeded().err()).contains("add --undistort");
    byte[] distorted = Files.readAllBytes(folder.resolve("o/color/000000.png"));
    assertThat(shared(command + " --undistort").succeeded().err())
        .doesNotContain("distortion", "edges")
        .contains("1 restored");
    assertThat(Files.readAllBytes(folder.resolve("o/color/000000.png"))).isNotEqualTo(distorted);
    assertThat(json("o/guide-camera.json").getAsJsonObject("guide").getAsJsonArray("distortion"))
        .allMatch(k -> k.getAsDouble() == 0);
  }

  @Test
  void polycamsConfidencesAreArKits() throws IOException {
    DepthMap levels = read(DATA + "video/iphone/conf_00000.png");
    byte[] bytes = new byte[levels.width() * levels.height()];
    float[] values = levels.toFloatArray();
    for (int i = 0; i < bytes.length; i++) {
      bytes[i] = (byte) (int) (127.5 * values[i]);
    }
    write("polycam.png", DepthMap.ofUnsigned8(levels.width(), levels.height(), bytes));
    String command = "restore --depth @video/iphone/depth_00000.png --confidence ";
    shared(command + "@video/iphone/conf_00000.png --output ~/a.npy").succeeded();
    shared(command + "~/polycam.png --output ~/b.npy").succeeded();
    assertThat(folder.resolve("b.npy")).hasSameBinaryContentAs(folder.resolve("a.npy"));
  }

  @ParameterizedTest
  @CsvSource({
    "sensors/nyu_depth.png, sensors/nyu_color.png, false",
    "sensors/tum_depth.png, sensors/tum_color.png, false",
    "sensors/room_depth.pgm, sensors/room_color.png, false",
    "objects/oak2_depth.png, objects/oak2_color.png, false",
    "walls/hall_depth.png, walls/hall_color.png, false",
    "unregistered/f200/0_aligned.png, unregistered/f200/0_color.png, false",
    "unregistered/f200/0_depth.png, unregistered/f200/0_color.png, true",
    "unregistered/f200/7_depth.png, unregistered/f200/7_color.png, true",
    "unregistered/m3t/depth.png, unregistered/m3t/color.png, true"
  })
  void realFramesGetAWarningOnlyIfTheyAreNotRegistered(String depth, String guide, boolean raw) {
    String err =
        shared("restore --preset fast --output ~/o.npy --depth @" + depth + " --guide @" + guide)
            .succeeded()
            .err();
    assertThat(err.contains("does not look registered")).as(err).isEqualTo(raw);
  }
}
