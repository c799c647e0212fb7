package io.github.depthmend;

import static io.github.depthmend.Middlebury.SCENES;
import static io.github.depthmend.Middlebury.read;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The errors in docs/figures.md are ceilings for the learned presets: a gain does not fail. */
@EnabledIfEnvironmentVariable(
    named = "DEPTHMEND_DATA",
    matches = ".+",
    disabledReason = "DEPTHMEND_DATA does not name the data folder")
class LearnedAccuracyTest {
  private static final double SLACK = 1.02;

  /** Liu et al.'s Table 1, by scene, at 2, 4, 8 and 16×. */
  private static final double[][] TABLE_1 = {
    {0.68, 1.07, 1.69, 3.01},
    {0.54, 0.80, 1.10, 1.65},
    {0.61, 0.85, 1.15, 1.78},
    {0.60, 0.83, 1.17, 2.01},
    {0.53, 0.76, 1.11, 1.74},
    {0.55, 0.82, 1.12, 2.13}
  };

  private static Restoration restore(Preset preset, DepthMap depth, Guide guide) {
    return TestFrame.restore(Options.of(preset).withBackend(Backend.NATIVE), depth, guide);
  }

  private static Metrics score(Preset preset, String depth, String guide, String truth)
      throws IOException {
    Restoration result = restore(preset, DepthMap.of(read(depth)), Guide.of(read(guide)));
    return score(result, DepthMap.of(read(truth)));
  }

  private static Metrics score(Restoration result, DepthMap truth) {
    Metrics metrics = Metrics.of(result.depth(), truth);
    assertThat(metrics.holeShare()).as("pixels that the errors leave out").isZero();
    return metrics;
  }

  private static void assertMeans(List<Metrics> scores, double mae, double rmse) {
    assertThat(scores.stream().mapToDouble(Metrics::mae).average().orElseThrow())
        .as("MAE")
        .isLessThan(SLACK * mae);
    assertThat(scores.stream().mapToDouble(Metrics::rmse).average().orElseThrow())
        .as("RMSE")
        .isLessThan(SLACK * rmse);
  }

  @ParameterizedTest
  @CsvSource({
    "ACCURATE, 2, 0.478, 1.24",
    "ACCURATE, 4, 0.673, 1.85",
    "ACCURATE, 8, 0.996, 2.48",
    "ACCURATE, 16, 1.709, 3.61",
    "FAST, 2, 0.511, 1.26",
    "FAST, 4, 0.710, 1.86",
    "FAST, 8, 1.076, 2.58",
    "FAST, 16, 1.779, 3.65"
  })
  void simulatedTimeOfFlight(Preset preset, int ratio, double mae, double rmse) throws IOException {
    List<Metrics> scores = new ArrayList<>();
    for (String scene : SCENES) {
      String stem = "middlebury-tof/" + scene;
      Metrics metrics = score(preset, stem + "_x" + ratio, stem + "_color", stem + "_gt");
      if (preset == Preset.ACCURATE) {
        double printed = TABLE_1[scores.size()][Integer.numberOfTrailingZeros(ratio) - 1];
        assertThat(metrics.mae()).as(scene).isLessThan(printed);
      }
      scores.add(metrics);
    }
    assertMeans(scores, mae, rmse);
  }

  @ParameterizedTest
  @CsvSource({
    "ACCURATE, color, 0.56, 2.40",
    "ACCURATE, color_noisy, 0.70, 3.36",
    "FAST, color, 0.64, 2.39",
    "FAST, color_noisy, 0.77, 3.12"
  })
  void simulatedKinect(Preset preset, String guide, double mae, double rmse) throws IOException {
    List<Metrics> scores = new ArrayList<>();
    for (int frame = 1; frame <= 30; frame++) {
      String stem = "middlebury-kinect/" + (frame < 10 ? "0" : "") + frame + "_";
      scores.add(score(preset, stem + "depth", stem + guide, stem + "gt"));
    }
    assertMeans(scores, mae, rmse);
  }

  @ParameterizedTest
  @CsvSource({"ACCURATE, 1.63, 4.40", "FAST, 1.633, 4.31"})
  void stereoAndItsUncertainty(Preset preset, double mae, double rmse) throws IOException {
    List<Metrics> scores = new ArrayList<>();
    double covered = 0;
    for (String scene : List.of("adirondack", "piano", "pipes", "playtable", "shelves")) {
      String stem = "stereo/test/" + scene;
      Restoration result =
          restore(preset, inPixels(stem + "_depth", 16), Guide.of(read(stem + "_color")));
      DepthMap truth = inPixels(stem + "_gt", 256);
      scores.add(score(result, truth));
      covered += coveredShare(result, truth.toFloatArray()) / 5;
    }
    assertMeans(scores, mae, rmse);
    assertThat(covered).isBetween(0.85, 0.95);
  }

  private static DepthMap inPixels(String name, int steps) throws IOException {
    DepthMap stored = DepthMap.of(read(name));
    float[] values = stored.toFloatArray();
    for (int i = 0; i < values.length; i++) {
      values[i] /= steps;
    }
    return DepthMap.ofFloat(stored.width(), stored.height(), values);
  }

  private static double coveredShare(Restoration result, float[] truth) {
    float[] depth = result.depth().toFloatArray();
    float[] bounds = result.uncertainty().orElseThrow().toFloatArray();
    return IntStream.range(0, truth.length)
        .filter(i -> truth[i] > 0)
        .map(i -> Math.abs(depth[i] - truth[i]) <= bounds[i] ? 1 : 0)
        .average()
        .orElseThrow();
  }

  @ParameterizedTest
  @CsvSource({
    "ACCURATE, kitti, png, 122.8",
    "ACCURATE, street5, jpg, 63.2",
    "ACCURATE, street16, jpg, 57.2",
    "FAST, kitti, png, 121",
    "FAST, street5, jpg, 66.6",
    "FAST, street16, jpg, 59.6"
  })
  void lidar(Preset preset, String name, String guideFormat, double mae) throws IOException {
    String stem = "sensors/" + name;
    Guide guide =
        Guide.of(
            ImageIO.read(
                new File(System.getenv("DEPTHMEND_DATA"), stem + "_color." + guideFormat)));
    Restoration result = restore(preset, DepthMap.of(read(stem + "_depth")), guide);
    assertThat(score(result, DepthMap.of(read(stem + "_gt"))).mae()).isLessThan(SLACK * mae);
  }
}
