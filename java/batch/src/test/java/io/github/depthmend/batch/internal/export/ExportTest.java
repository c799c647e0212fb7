package io.github.depthmend.batch.internal.export;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.github.depthmend.Camera;
import io.github.depthmend.Pose;
import io.github.depthmend.recordings.Trajectory;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ExportTest {
  private static final Camera CAMERA = Camera.pinhole(64, 48, 60, 61, 31, 24);

  private static Shot shot(int number, Camera camera, Optional<Pose> pose) {
    return new Shot(
        "00000" + number, Duration.ofMillis(7000 + 100 * number), Optional.of(camera), pose);
  }

  private static Export export(List<Shot> shots) {
    return Export.of(shots, "/scans/a/", OptionalDouble.of(1000));
  }

  @Test
  void bothTrajectoriesGiveThePosesBack() throws IOException {
    Random random = new Random(3);
    List<Shot> shots = new ArrayList<>();
    for (int i = 0; i < 40; i++) {
      double[] q = i == 0 ? new double[] {0, 1, 0, 0} : random.doubles(4, -1, 1).toArray();
      double length = Math.sqrt(Arrays.stream(q).map(v -> v * v).sum());
      Pose pose =
          Pose.ofQuaternion(
              Arrays.stream(q).map(v -> v / length).toArray(), random.doubles(3).toArray());
      shots.add(shot(i, CAMERA, Optional.of(pose)));
    }
    Export export = export(shots);
    Trajectory read = Trajectory.ofTum("t", export.files().get("trajectory.txt").getBytes(UTF_8));
    List<String> log = export.files().get("trajectory.log").lines().toList();
    for (int i = 0; i < shots.size(); i++) {
      double[] wanted = shots.get(i).pose().orElseThrow().apply(1, 2, 3);
      assertThat(read.at(shots.get(i).time()).orElseThrow().apply(1, 2, 3))
          .containsExactly(wanted, within(1e-7));
      for (int row = 0; row < 3; row++) {
        double[] m =
            Stream.of(log.get(5 * i + 1 + row).split(" ", -1))
                .mapToDouble(Double::parseDouble)
                .toArray();
        assertThat(m[0] + 2 * m[1] + 3 * m[2] + m[3]).isCloseTo(wanted[row], within(1e-7));
      }
    }
    assertThat(export.notes()).isEmpty();
  }

  @Test
  void aFrameWithoutAPoseKeepsItsPlaceInTheLog() {
    Export export =
        export(
            List.of(
                shot(0, CAMERA, Optional.empty()), shot(1, CAMERA, Optional.of(Pose.identity()))));
    assertThat(export.files().get("trajectory.txt")).hasLineCount(2).contains("\n7.100000000 ");
    assertThat(export.files().get("trajectory.log")).hasLineCount(10).startsWith("0 0 1\nnan");
    assertThat(export.notes()).singleElement().asString().contains("1 of the 2 frames");
  }

  @Test
  void eachFrameGetsItsCameraOnlyIfThatChanges() {
    Shot first = shot(0, CAMERA, Optional.empty());
    Export steady =
        export(List.of(first, shot(1, Camera.pinhole(64, 48, 60.2, 61, 31, 24), Optional.empty())));
    assertThat(steady.files())
        .containsOnlyKeys("intrinsic.json", "guide-camera.json", "config.json");
    assertThat(steady.files().get("config.json")).contains("\"/scans/a/intrinsic.json\"");
    Export changed = export(List.of(first, shot(1, CAMERA.scaledTo(32, 24), Optional.empty())));
    assertThat(changed.files().get("intrinsic/000000.json")).contains("\"width\": 64");
    assertThat(changed.files().get("intrinsic/000001.json")).contains("\"width\": 32");
    assertThat(changed.notes()).singleElement().asString().contains("/scans/a/intrinsic.");
  }

  @Test
  void distortionGetsANote() {
    assertThat(export(List.of(shot(0, CAMERA.withDistortion(0.2), Optional.empty()))).notes())
        .singleElement()
        .asString()
        .contains("--undistort");
  }
}
