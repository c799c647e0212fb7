package io.github.depthmend.recordings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.github.depthmend.DepthRestorer;
import io.github.depthmend.Options;
import io.github.depthmend.Preset;
import io.github.depthmend.io.Frame;
import io.github.depthmend.io.ImageFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The benchmark data's recordings that once went wrong, restored and held to their truth. */
@EnabledIfEnvironmentVariable(named = "DEPTHMEND_DATA", matches = ".+")
class RigsTest {
  private static Path path(String name) {
    return Path.of(System.getenv("DEPTHMEND_DATA"), "rigs", name);
  }

  /**
   * {@code unseen} is the percentage of the truth that lies outside the depth camera's view, and
   * stays empty.
   */
  @ParameterizedTest
  @CsvSource({
    "azure-ir-only/take.mkv, 1, 0",
    "body-frames/take.bag, 1, 0",
    "db3/take, 1, 0",
    "extrinsics-topic/take.bag, 1, 0",
    "fps15-offset/take.bag, 4, 0",
    "guide-bayer-grbg8/take.bag, 1, 0",
    "h264-video/take, 1, 0",
    "lidar-bag/take.bag, 1, 0",
    "mcap-message-zstd/take, 1, 0",
    "raw-and-aligned/take.bag, 1, 0",
    "realsense-text-calibration/take, 1, 0",
    "realsense-unit-change/in.bag, 2, 0",
    "ros-depth-named-infra/in.bag, 1, 0",
    "ros-info-same-namespace/in.bag, 1, 0",
    "ros-rectification-r/in.bag, 1, 4",
    "ros-stereo-tx/in.bag, 1, 0",
    "split-ros1/take, 2, 0"
  })
  void under2PercentOfThePixelsAreOff(String name, int count, int unseen) throws IOException {
    float[] truth =
        ImageFile.open(path(name).resolveSibling("truth.png")).readDepth().toFloatArray();
    try (Recording recording = Recording.open(path(name));
        DepthRestorer restorer = DepthRestorer.create(Options.of(Preset.FAST))) {
      Frames frames = recording.frames(Selection.standard());
      assertThat(frames.size()).isEqualTo(count);
      Frame frame = frames.read(count - 1);
      float[] result =
          (frame.points().isPresent()
                  ? restorer.restore(frame.points().get(), frame.guide())
                  : restorer.restore(frame.depth(), frame.guide()))
              .depth()
              .toFloatArray();
      double millimetres = 1000 * frame.capture().unit().orElseThrow();
      int[] scored = IntStream.range(0, truth.length).filter(i -> truth[i] > 0).toArray();
      long off =
          Arrays.stream(scored)
              .filter(i -> !(Math.abs(result[i] * millimetres / truth[i] - 1) <= 0.05))
              .count();
      assertThat(100.0 * off / scored.length).isLessThan(2 + unseen);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "clock-step-back/take.bag, 12, first at frame 6",
    "../unregistered/realsense/recording.bag, 1, gap of up to 102 ms"
  })
  void aNoteNamesTheCause(String name, int count, String cause) throws IOException {
    Frames frames = Recording.open(path(name)).frames(Selection.standard());
    assertThat(frames.size()).isEqualTo(count);
    assertThat(frames.notes()).filteredOn(note -> note.contains(cause)).hasSize(1);
  }

  @ParameterizedTest
  @CsvSource({"clock-step-back, 12", "mode-change, 8"})
  void framesComeInOrderWithTheirOwnGuidesAndCameras(String name, int count) throws IOException {
    Frames frames = Recording.open(path(name + "/take.bag")).frames(Selection.standard());
    for (int n = 0; n < count; n++) {
      Frame frame = frames.read(n);
      assertThat(frame.depth().get(5, 5)).isCloseTo(1000 + 100 * n, within(10f));
      assertThat(frame.guide().rgb(5, 5) & 0xff).isEqualTo(10 + 15 * n);
      assertThat(frames.camera(n).orElseThrow().fx()).isEqualTo(frame.guide().width());
    }
  }

  @Test
  void azuresTagsAndCalibrationAreUsed() throws IOException {
    assertThat(
            Recording.open(path("azure-depth-delay/in.mkv"))
                .frames(Selection.standard())
                .guideTime(0))
        .hasSeconds(7);
    Frames infrared = Recording.open(path("azure-ir-only/take.mkv")).frames(Selection.standard());
    assertThat(infrared.camera(0).orElseThrow().fx()).isCloseTo(252, within(1.0));
    try (DepthRestorer restorer = DepthRestorer.create(Options.of(Preset.FAST))) {
      assertThat(
              restorer
                      .restore(infrared.read(0).depth(), infrared.read(0).guide())
                      .depth()
                      .get(10, 10)
                  > 0)
          .isFalse();
    }
  }

  @Test
  void aCutBeforeTheFirstGuideIsNamed() throws IOException {
    Recording recording = Recording.open(path("cut-before-first-pair/take.bag"));
    assertThatThrownBy(() -> recording.frames(Selection.standard()))
        .hasMessageContaining("is cut off before its first guide");
    assertThat(recording.frames(Selection.standard().withoutGuide()).size()).isOne();
  }
}
