package io.github.depthmend;

import static io.github.depthmend.Middlebury.SCENES;
import static io.github.depthmend.Middlebury.read;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;

/** The errors that the coarse-to-fine presets must stay below on the public benchmarks. */
@EnabledIfEnvironmentVariable(
    named = "DEPTHMEND_DATA",
    matches = ".+",
    disabledReason = "DEPTHMEND_DATA does not name the data folder")
class MultiscaleMiddleburyTest {
  /** Liu et al.'s Table 1, by scene, at 2, 4, 8 and 16×. */
  private static final double[][] TABLE_1 = {
    {0.68, 1.07, 1.69, 3.01},
    {0.54, 0.80, 1.10, 1.65},
    {0.61, 0.85, 1.15, 1.78},
    {0.60, 0.83, 1.17, 2.01},
    {0.53, 0.76, 1.11, 1.74},
    {0.55, 0.82, 1.12, 2.13}
  };

  private static final class Mean {
    double mae;
    double rmse;

    /** Returns this frame's MAE. */
    double add(Preset preset, DepthMap depth, Guide guide, DepthMap truth, int frames) {
      Options options = Options.of(preset).withBackend(Backend.NATIVE);
      Metrics metrics = Metrics.of(TestFrame.restore(options, depth, guide).depth(), truth);
      assertThat(metrics.holeShare()).as("pixels that the errors leave out").isZero();
      mae += metrics.mae() / frames;
      rmse += metrics.rmse() / frames;
      return metrics.mae();
    }
  }

  @Test
  void simulatedTimeOfFlight() throws IOException {
    Mean[] accurate = {new Mean(), new Mean(), new Mean(), new Mean()};
    Mean[] fast = {new Mean(), new Mean(), new Mean(), new Mean()};
    for (int scene = 0; scene < SCENES.size(); scene++) {
      String stem = "middlebury-tof/" + SCENES.get(scene);
      Guide guide = Guide.of(read(stem + "_color"));
      DepthMap truth = DepthMap.of(read(stem + "_gt"));
      for (int octave = 0; octave < 4; octave++) {
        String name = stem + "_x" + (2 << octave);
        DepthMap depth = DepthMap.of(read(name));
        assertThat(accurate[octave].add(Preset.ACCURATE, depth, guide, truth, 6))
            .as(name)
            .isLessThan(TABLE_1[scene][octave]);
        fast[octave].add(Preset.FAST, depth, guide, truth, 6);
      }
    }
    assertBelow(accurate, new double[][] {{0.54, 1.35}, {0.77, 2.05}, {1.13, 2.75}, {1.75, 3.75}});
    // These RMSEs are the lowest that any OpenCV filter reaches.
    assertBelow(fast, new double[][] {{0.75, 2.21}, {1.05, 2.59}, {1.45, 3.32}, {2.15, 4.35}});
  }

  private static void assertBelow(Mean[] means, double[][] limits) {
    for (int octave = 0; octave < means.length; octave++) {
      assertThat(means[octave].mae).as("MAE at %d×", 2 << octave).isLessThan(limits[octave][0]);
      assertThat(means[octave].rmse).as("RMSE at %d×", 2 << octave).isLessThan(limits[octave][1]);
    }
  }

  @Test
  void simulatedKinect() throws IOException {
    Mean accurate = new Mean();
    Mean noisyGuide = new Mean();
    Mean fast = new Mean();
    for (int frame = 1; frame <= 30; frame++) {
      String stem = "middlebury-kinect/" + (frame < 10 ? "0" : "") + frame;
      DepthMap depth = DepthMap.of(read(stem + "_depth"));
      DepthMap truth = DepthMap.of(read(stem + "_gt"));
      Guide guide = Guide.of(read(stem + "_color"));
      accurate.add(Preset.ACCURATE, depth, guide, truth, 30);
      fast.add(Preset.FAST, depth, guide, truth, 30);
      noisyGuide.add(Preset.ACCURATE, depth, Guide.of(read(stem + "_color_noisy")), truth, 30);
    }
    assertThat(accurate.mae).isLessThan(0.72);
    assertThat(accurate.rmse).isLessThan(2.55);
    assertThat(noisyGuide.mae).isLessThan(0.98);
    assertThat(fast.mae).isLessThan(0.90);
  }
}
