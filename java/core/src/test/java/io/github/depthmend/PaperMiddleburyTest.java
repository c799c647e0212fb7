package io.github.depthmend;

import static io.github.depthmend.Middlebury.SCENES;
import static io.github.depthmend.Middlebury.read;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.util.stream.Stream;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** The cases of the paper's Table 1, against the errors of an independent implementation. */
@EnabledIfEnvironmentVariable(
    named = "DEPTHMEND_DATA",
    matches = ".+",
    disabledReason = "DEPTHMEND_DATA does not name the data folder")
class PaperMiddleburyTest {
  /** The MAE of each scene at 2, 4, 8 and 16×. */
  private static final double[][] ERRORS = {
    {0.772, 1.341, 2.260, 3.593},
    {0.676, 1.117, 1.847, 2.556},
    {0.712, 1.135, 1.827, 2.549},
    {0.705, 1.204, 1.992, 2.960},
    {0.659, 1.081, 1.830, 2.637},
    {0.702, 1.151, 1.945, 2.757}
  };

  /** Each scene at one ratio, in turn; with {@code -DallCases}, at all four. */
  static Stream<Arguments> cases() {
    Stream.Builder<Arguments> cases = Stream.builder();
    for (int scene = 0; scene < SCENES.size(); scene++) {
      for (int octave = 0; octave < 4; octave++) {
        if (Boolean.getBoolean("allCases") || octave == (scene + 2) % 4) {
          cases.add(Arguments.of(SCENES.get(scene), 2 << octave, ERRORS[scene][octave]));
        }
      }
    }
    return cases.build();
  }

  @ParameterizedTest
  @MethodSource("cases")
  void reachesTheErrorOfThePrintedParameters(String scene, int ratio, double expected)
      throws IOException {
    String stem = "middlebury-tof/" + scene;
    Restoration result =
        TestFrame.restore(
            Options.of(Preset.PAPER).withBackend(Backend.NATIVE).withIterations(10),
            DepthMap.of(read(stem + "_x" + ratio)),
            Guide.of(read(stem + "_color")));
    float[] truth = DepthMap.of(read(stem + "_gt")).toFloatArray();
    assertThat(Differences.between(result.depth().toFloatArray(), truth).mean())
        .isCloseTo(expected, within(0.02));
  }
}
