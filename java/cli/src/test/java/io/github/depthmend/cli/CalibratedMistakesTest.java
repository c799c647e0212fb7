package io.github.depthmend.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.depthmend.Camera;
import io.github.depthmend.Pose;
import io.github.depthmend.Rig;
import io.github.depthmend.io.Calibration;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each usual mistake is named, and following the advice gives the right result. */
class CalibratedMistakesTest extends Workspace {
  private static final Camera DEPTH = Camera.pinhole(160, 120, 115, 115, 79.5, 59.5);
  private static final Camera GUIDE = Camera.pinhole(200, 150, 190, 190, 98, 76);
  private static final Pose POSE =
      Pose.ofQuaternion(new double[] {0.015, 0.02, 0.01, 1}, new double[] {0.07, -0.02, 0.01});
  private static final String RESTORE = FRAME + "--preset fast --output ~/o.png";

  private void shoot(Camera depth, Camera guide, Pose pose) throws IOException {
    write("depth.png", Cards.depth(depth, pose));
    ImageIO.write(Cards.color(guide), "png", folder.resolve("color.png").toFile());
  }

  private String calibrate(Rig rig) throws IOException {
    Files.writeString(folder.resolve("rig.json"), Calibration.toJson(rig));
    return RESTORE + " --calibration ~/rig.json";
  }

  private void assertRight(String command, Camera camera) throws IOException {
    assertThat(run(command).succeeded().err()).doesNotContain("edges");
    assertThat(Cards.wrongShare(read("o.png"), Cards.depth(camera, Pose.identity())))
        .isLessThan(0.02);
  }

  private static Pose moved(double times) {
    return Pose.of(
        POSE.rotation(), Arrays.stream(POSE.translation()).map(t -> t * times).toArray());
  }

  static Stream<Arguments> wrongPoses() {
    // A body's x is the optical z, its y the optical -x, and its z the optical -y.
    Pose toBody = Pose.ofQuaternion(new double[] {-0.5, 0.5, -0.5, 0.5}, new double[3]);
    Pose toOpenGl = Pose.ofQuaternion(new double[] {1, 0, 0, 0}, new double[3]);
    return Stream.of(
        Arguments.of("invert", POSE.inverse()),
        Arguments.of("transpose", Pose.of(POSE.inverse().rotation(), POSE.translation())),
        Arguments.of("millimetres", moved(1000)),
        Arguments.of("centimetres", moved(100)),
        Arguments.of("body-axes", toBody.inverse().then(POSE).then(toBody)),
        Arguments.of("guide-body-axes", POSE.then(toBody)),
        Arguments.of("depth-body-axes", toBody.inverse().then(POSE)),
        Arguments.of("opengl-axes", toOpenGl.then(POSE).then(toOpenGl)));
  }

  @ParameterizedTest
  @MethodSource("wrongPoses")
  void aWrongPoseIsNamedAndMended(String fix, Pose wrong) throws IOException {
    shoot(DEPTH, GUIDE, POSE);
    String command = calibrate(Rig.of(DEPTH, GUIDE, wrong)) + " --input-scale 1000";
    assertThat(run(command).err())
        .contains("add --fix-pose " + fix + ".")
        .containsOnlyOnce("--fix-pose");
    assertRight(command + " --fix-pose " + fix, GUIDE);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 100, 10_000, 1_000_000})
  void aWrongUnitIsNamed(int steps) throws IOException {
    shoot(DEPTH, GUIDE, POSE);
    assertThat(run(calibrate(Rig.of(DEPTH, GUIDE, POSE)) + " --input-scale " + steps).err())
        .contains("give --input-scale 1000.");
  }

  @Test
  void depthThatIsAlignedAlreadyIsNamed() throws IOException {
    shoot(GUIDE.scaledTo(160, 120), GUIDE, Pose.identity());
    String command = calibrate(Rig.of(DEPTH, GUIDE, POSE)) + " --input-scale 1000";
    assertThat(run(command).err()).contains("add --fix-pose aligned.");
    assertRight(command + " --fix-pose aligned", GUIDE);
    assertRight(RESTORE, GUIDE);
  }

  @Test
  void colourThatIsNotRegisteredIsNamedWithoutACalibration() throws IOException {
    shoot(DEPTH, GUIDE, POSE);
    assertThat(run(RESTORE).succeeded().err())
        .contains("does not look registered", "add --calibration");
  }

  @Test
  void aScannersInvertedPoseIsNamed() throws IOException {
    float[] depths = Cards.depth(DEPTH, POSE).toFloatArray();
    ByteBuffer scan = ByteBuffer.allocate(16 * depths.length).order(ByteOrder.LITTLE_ENDIAN);
    for (int i = 0; i < depths.length; i++) {
      int row = i / DEPTH.width();
      double[] ray = DEPTH.ray(i % DEPTH.width(), row);
      float z = depths[i] / 1000;
      scan.putFloat((float) ray[0] * z).putFloat((float) ray[1] * z).putFloat(z).putFloat(0);
    }
    shoot(DEPTH, GUIDE, POSE);
    Files.write(folder.resolve("scan.bin"), scan.array());
    assertThat(
            run(calibrate(Rig.ofScanner(GUIDE, POSE.inverse())).replace("depth.png", "scan.bin"))
                .err())
        .contains("add --fix-pose invert.");
  }

  @Test
  void anUndistortedResultFitsThePinhole() throws IOException {
    Camera lens = GUIDE.withDistortion(0.45, 0.1, 0.004, -0.003);
    for (Rig rig : List.of(Rig.of(DEPTH, lens, POSE), Rig.aligned(lens))) {
      shoot(rig.depth().orElse(lens), lens, rig.pose());
      String command = calibrate(rig) + " --input-scale 1000";
      assertRight(command, lens);
      double asPinhole = Cards.wrongShare(read("o.png"), Cards.depth(GUIDE, Pose.identity()));
      run(command + " --undistort --fill-outside").succeeded();
      assertThat(Cards.wrongShare(read("o.png"), Cards.depth(GUIDE, Pose.identity())))
          .isLessThan(0.01)
          .isLessThan(asPinhole / 2);
    }
  }
}
