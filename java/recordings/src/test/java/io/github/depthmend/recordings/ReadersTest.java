package io.github.depthmend.recordings;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import io.github.depthmend.Camera;
import io.github.depthmend.Capture;
import io.github.depthmend.Rig;
import io.github.depthmend.io.Frame;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Each reader against what the file's own writer reads back. */
class ReadersTest {
  @TempDir Path folder;

  static Stream<String> names() throws IOException {
    return expectations().map(json -> json.get("name").getAsString());
  }

  private static Stream<JsonObject> expectations() throws IOException {
    return Files.readAllLines(Samples.FOLDER.resolve("expected.jsonl")).stream()
        .map(line -> JsonParser.parseString(line).getAsJsonObject());
  }

  private static JsonObject expected(String name) throws IOException {
    return expectations()
        .filter(json -> json.get("name").getAsString().equals(name))
        .findFirst()
        .orElseThrow();
  }

  private static double[] numbers(JsonElement list) {
    return list.getAsJsonArray().asList().stream().mapToDouble(JsonElement::getAsDouble).toArray();
  }

  private static double[] numbers(Camera camera) {
    return DoubleStream.concat(
            DoubleStream.of(camera.fx(), camera.fy(), camera.cx(), camera.cy()),
            Arrays.stream(camera.distortion(), 0, 5))
        .toArray();
  }

  @ParameterizedTest
  @MethodSource("names")
  void givesTheSamplesTimesAndColours(String name) throws IOException {
    List<JsonElement> rows = expected(name).getAsJsonArray("frames").asList();
    try (Recording recording = Recording.open(Samples.FOLDER.resolve(name))) {
      Frames frames =
          recording.frames(
              name.equals("two.bag")
                  ? Selection.standard().withGuideTrack("camera/color/image_raw")
                  : Selection.standard());
      assertThat(recording.damage()).isEmpty();
      assertThat(frames.size()).isEqualTo(rows.size());
      // Backwards, which a video's decoder cannot go.
      for (int i = rows.size() - 1; i >= 0; i--) {
        double[] row = numbers(rows.get(i));
        Frame frame = frames.read(i);
        assertThat(frame.capture().time())
            .contains(Duration.ofNanos(rows.get(i).getAsJsonArray().get(0).getAsLong()));
        assertThat(Samples.weightedSum(frame.depth())).isCloseTo(row[1], within(1e-3));
        double[] colours =
            IntStream.range(0, 6)
                .mapToDouble(c -> frame.guide().rgb(c < 3 ? 4 : 60, 4) >> (16 - c % 3 * 8) & 0xff)
                .toArray();
        assertThat(colours).containsExactly(Arrays.copyOfRange(row, 2, 8), within(3.0));
      }
    }
  }

  @Test
  void givesRealSensesCalibrationAndUnit() throws IOException {
    JsonObject expected = expected("realsense.bag");
    Capture capture = Samples.frames("realsense.bag", Selection.standard()).read(0).capture();
    Rig rig = capture.rig().orElseThrow();
    assertThat(capture.unit()).hasValue(expected.get("unit").getAsDouble());
    assertThat(numbers(rig.depth().orElseThrow()))
        .containsExactly(numbers(expected.get("depth")), within(1e-6));
    assertThat(numbers(rig.guide())).containsExactly(numbers(expected.get("guide")), within(1e-6));
    assertThat(rig.pose().inverse().rotation())
        .containsExactly(numbers(expected.get("columns")), within(1e-6));
    assertThat(rig.pose().translation())
        .containsExactly(numbers(expected.get("translation")), within(1e-6));
  }

  @ParameterizedTest
  @CsvSource({"plain.bag, 0.001", "bz2.bag, 1", "zstd.mcap, 0.001", "lz4.mcap, 1"})
  void followsRosTransformsFromOneCameraToTheOther(String name, double unit) throws IOException {
    Capture capture = Samples.frames(name, Selection.standard()).read(0).capture();
    Rig rig = capture.rig().orElseThrow();
    assertThat(capture.unit()).hasValue(unit);
    assertThat(rig.depth()).contains(Camera.pinhole(32, 24, 30, 31, 15.5, 11.5));
    assertThat(rig.guide())
        .isEqualTo(
            Camera.pinhole(64, 48, 62, 63, 31, 24).withDistortion(0.05, -0.02, 0.001, 0.002, 0.01));
    assertThat(rig.pose().apply(1, 2, 3))
        .containsExactly(new double[] {1.02, 2, 2.997}, within(1e-9));
  }

  @Test
  void usesAnAttachedCalibrationOrSaysThatThereIsNone() throws IOException {
    Rig rig =
        Samples.frames("azure.mkv", Selection.standard()).read(0).capture().rig().orElseThrow();
    assertThat(numbers(rig.depth().orElseThrow()))
        .startsWith(new double[] {250.88, 250.88, 159.5, 165.5}, within(1e-9));
    assertThat(rig.pose().translation()).containsExactly(-0.032, -0.002, 0.004);
    assertThat(Samples.frames("mjpeg.mkv", Selection.standard()).notes())
        .singleElement()
        .asString()
        .contains("no calibration");
  }

  @Test
  void listsTheStreamsIfThereIsAChoice() {
    assertThatThrownBy(() -> Samples.frames("two.bag", Selection.standard()))
        .hasMessageContainingAll(
            "name the guide stream", "/camera/color/image_raw", "/rear/image_raw");
    assertThatThrownBy(() -> Samples.frames("plain.bag", Selection.standard().withDepthTrack("x")))
        .hasMessageContainingAll("no readable stream named x", "/camera/depth/image_raw");
  }

  @Test
  void takesARangeOfTimeAndAStride() throws IOException {
    Frames frames =
        Samples.frames("lz4.bag", Selection.standard().withStart(0.03).withEnd(0.1).withStride(2));
    assertThat(IntStream.range(0, frames.size()).map(frames::number)).containsExactly(1, 3);
    assertThat(frames.guideTime(0).minus(frames.time(0))).hasMillis(4);
    assertThatThrownBy(() -> Samples.frames("lz4.bag", Selection.standard().withStart(9)))
        .hasMessageContaining("lasts 0.132 s");
    assertThatThrownBy(
            () -> Samples.frames("lz4.bag", Selection.standard().withMaxTimeDifference(0.003)))
        .hasMessageContaining("larger time difference");
  }

  @Test
  void strayScannersFramesHaveConfidenceAndPoses() throws IOException {
    try (Recording recording = Recording.open(Samples.FOLDER.resolve("stray"))) {
      Frame frame = recording.frames(Selection.standard()).read(3);
      assertThat(frame.depth().confidence().orElseThrow().hasArKitLevels()).isTrue();
      assertThat(frame.capture().rig())
          .contains(Rig.aligned(Camera.pinhole(64, 48, 62, 63, 31, 24)));
      assertThat(frame.capture().pose().orElseThrow().translation()).containsExactly(0.03, 0, 0);
    }
  }

  private void copyImage(String name) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    Files.write(folder.resolve(name), Samples.bytes("stray/depth/000000.png"));
  }

  @Test
  void theScannerAppsPosesAreTurnedToOurAxes() throws IOException {
    for (int frame = 0; frame < 3; frame++) {
      Files.writeString(
          folder.resolve("frame_0000" + frame + ".json"),
          "{\"time\": 5.00%s, \"intrinsics\": [30,0,15,0,30,11,0,0,1], \"cameraPoseARFrame\": [1,0,0,7,0,1,0,0,0,0,1,0,0,0,0,1]}"
              .formatted(frame));
      copyImage("depth_0000" + frame + ".png");
    }
    copyImage("frame_00001.jpg");
    Frames frames = Recording.open(folder).frames(Selection.standard());
    assertThat(frames.unpairedDepths()).isEqualTo(2);
    assertThat(frames.read(0).capture().pose().orElseThrow().apply(0, 1, 2))
        .containsExactly(7, -1, -2);
  }

  @Test
  void aTumFolderIsPairedByItsListOrByTime() throws IOException {
    for (String name :
        List.of(
            "depth/9.500000.png",
            "depth/10.000000.png",
            "depth/11.0.png",
            "rgb/9.51.png",
            "rgb/10.01.png")) {
      copyImage(name);
    }
    Files.writeString(
        folder.resolve("groundtruth.txt"), "# poses\n10.0 0 0 0 0 0 0 1\n10.1 1 0 0 0 0 0 -1\n");
    Frames byTime = Recording.open(folder).frames(Selection.standard());
    assertThat(byTime.notes()).anyMatch(note -> note.contains("1 of depth and 0 of colour"));
    assertThat(byTime.guideName(1)).endsWith("rgb/10.01.png");
    assertThat(byTime.read(0).capture().unit()).hasValue(0.0002);

    Files.writeString(
        folder.resolve("associations.txt"),
        "\uFEFF11.0\tdepth/11.0.png  9.51 rgb/9.51.png\r\n\r\n");
    Frames listed = Recording.open(folder).frames(Selection.standard());
    assertThat(listed.size()).isOne();
    assertThat(listed.guideTime(0)).hasMillis(9510);
  }

  @Test
  void aTrajectoryIsInterpolatedButNotAcrossGaps() throws IOException {
    Trajectory poses =
        Trajectory.ofTum(
            "t", "time x\n1 0 0 0 0 0 0 1\n1.1,4,0,0,0,0,0,-1\n9 0 0 0 0 0 0 1".getBytes(UTF_8));
    assertThat(poses.at(Duration.ofMillis(1025)).orElseThrow().apply(0, 1, 0))
        .containsExactly(1, 1, 0);
    assertThat(poses.at(Duration.ofSeconds(5))).isEmpty();
    assertThat(poses.at(Duration.ofSeconds(9))).isPresent();
    assertThatThrownBy(() -> Trajectory.ofTum("t", "1 0 0 0 0 0 0 5".getBytes(UTF_8)))
        .hasMessageContaining("line 1");
  }

  @Test
  void findsRecordingsAndNamesOtherFiles() throws IOException {
    assertThat(Recording.find(RecordingFiles.local(), Samples.FOLDER.toString()))
        .containsExactlyInAnyOrderElementsOf(names().toList());
    assertThatThrownBy(() -> Samples.open("version https://git-lfs".getBytes(UTF_8), folder))
        .hasMessageContaining("git lfs pull");
    assertThatThrownBy(() -> Samples.open(new byte[0], folder))
        .hasMessageContaining("give a recording");
    assertThatThrownBy(() -> Recording.open(folder.resolve("absent")))
        .hasMessageContaining("does not exist");
  }

  @Test
  @EnabledIfEnvironmentVariable(named = "DEPTHMEND_DATA", matches = ".+")
  void readsRealDevicesRecordings() throws IOException {
    Path data = Path.of(System.getenv("DEPTHMEND_DATA"));
    Frame azure =
        Recording.open(data.resolve("unregistered/azure/recording.mkv"))
            .frames(Selection.standard())
            .read(0);
    assertThat(azure.guide()).hasToString("Guide[1280 x 720, colour]");
    assertThat(azure.capture().rig().orElseThrow().depth().orElseThrow().fx())
        .isCloseTo(504.6, within(0.1));
    for (String name : List.of("video/iphone", "video/tum")) {
      Frames frames = Recording.open(data.resolve(name)).frames(Selection.standard());
      assertThat(frames.size()).isEqualTo(name.endsWith("tum") ? 24 : 8);
      assertThat(frames.read(5).capture().pose()).isPresent();
    }
  }
}
