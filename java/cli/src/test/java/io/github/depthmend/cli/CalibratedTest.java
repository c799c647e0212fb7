package io.github.depthmend.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.github.depthmend.Camera;
import io.github.depthmend.Pose;
import io.github.depthmend.Rig;
import io.github.depthmend.batch.internal.run.FrameFolders;
import io.github.depthmend.io.Calibration;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CalibratedTest extends Workspace {
  private static final Camera COLOR = Camera.pinhole(96, 72, 84, 84, 47.5, 35.5);

  private void calibrate(Rig rig) throws IOException {
    Files.writeString(folder.resolve("rig.json"), Calibration.toJson(rig));
  }

  @Test
  void aPointCloudNeedsNoFurtherFlagAndAPngKeepsItsSteps() throws IOException {
    calibrate(
        Rig.of(
            COLOR.scaledTo(48, 36),
            COLOR,
            Pose.of(Pose.identity().rotation(), new double[] {0, 0, 0.1})));
    String command =
        FRAME + "--calibration ~/rig.json --output ~/o.png --point-cloud ~/c.ply --preview ~/p.png";
    run(command).refused("depth.png", "add --input-scale");
    run(command + " --input-scale 1000").succeeded();
    assertThat(read("o.png").get(48, 10) - read("truth.png").get(48, 10)).isBetween(40f, 160f);
    ByteBuffer cloud =
        ByteBuffer.wrap(Files.readAllBytes(folder.resolve("c.ply"))).order(ByteOrder.LITTLE_ENDIAN);
    assertThat(cloud.getFloat(cloud.limit() - 7)).isBetween(1500f, 6000f);
    run(command + " --input-scale 1000 --report ~/rig.json").refused("would overwrite");
  }

  @Test
  void aFolderOfScansBecomesDepthMaps() throws IOException {
    calibrate(Rig.aligned(COLOR));
    ByteBuffer scan = ByteBuffer.allocate(16 * 600).order(ByteOrder.LITTLE_ENDIAN);
    new Random(1)
        .doubles(600 * 4, -3, 3)
        .forEach(value -> scan.putFloat(scan.position() % 16 == 8 ? 5 : (float) value));
    Files.write(Files.createDirectory(folder.resolve("scans")).resolve("7.bin"), scan.array());
    Files.copy(
        folder.resolve("color.png"), Files.createDirectory(folder.resolve("rgb")).resolve("7.png"));
    run("batch --depth ~/scans --guide ~/rgb --calibration ~/rig.json --output ~/out").succeeded();
    assertThat(read("out/7.tif").get(40, 30)).isCloseTo(5, within(0.01f));
    assertThat(
            run("restore --depth ~/scans/7.bin --guide ~/color.png --calibration ~/rig.json --output ~/o.png")
                .succeeded()
                .err())
        .contains("256 steps in a metre", "600 points");
    assertThat(read("o.png").get(40, 30)).isEqualTo(1280);
  }

  @ParameterizedTest
  @CsvSource({
    "--preset paper --fixed-bandwidth --bandwidth-step 0.1, --bandwidth-step has no effect while the bandwidth is fixed",
    "--preset paper --iterations 1 --convergence 1, --convergence has no effect with --iterations",
    "--solver fused, --solver has no effect without --preset paper",
    "--correct-shift, --correct-shift has no effect without --calibration"
  })
  void anIdleFlagGetsAWarning(String flags, String warning) {
    assertThat(run(FRAME + "--output ~/o.png " + flags).succeeded().err()).contains(warning);
  }

  @Test
  void infoListsARecording() {
    assertThat(
            run("info --recording " + FrameFolders.RECORDINGS.resolve("realsense.bag"))
                .succeeded()
                .out())
        .containsPattern("Depth_0/image/data +depth +mono16 +32 x 24 +5 +30.3/s +0.00025 m")
        .containsPattern("Duration +0.132 s")
        .containsPattern("Translation +0.015, 0.001, -0.002 m");
  }
}
