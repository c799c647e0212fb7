package io.github.depthmend.internal.reference.registration;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.depthmend.internal.Method;
import io.github.depthmend.internal.MethodOptions;
import io.github.depthmend.internal.Problem;
import java.util.Arrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OutlinesTest {
  private static final int SIDE = 16;

  /** In the depth # is near; in the guide it is bright. */
  @ParameterizedTest
  @CsvSource({
    ".....######....., ......####......, ......####......",
    "......####......, .....######....., .....######.....",
    "....########...., ................, ....########....",
    ".......##......., ........########, .......##......."
  })
  void anOutlineMovesByOneSampleToTheGuidesUnlessTheThingIsThin(
      String depth, String colours, String expected) {
    float[] samples = new float[SIDE * SIDE];
    byte[] pixels = new byte[SIDE * SIDE];
    for (int i = 0; i < samples.length; i++) {
      samples[i] = depth.charAt(i % SIDE) == '#' ? 1000 : 2000;
      pixels[i] = (byte) (colours.charAt(i % SIDE) == '#' ? 120 : 40);
    }
    Outlines.snap(
        new Problem(
            MethodOptions.of(Method.FAST, false),
            SIDE,
            SIDE,
            samples,
            null,
            SIDE,
            SIDE,
            1,
            pixels));
    StringBuilder row = new StringBuilder();
    for (float sample : Arrays.copyOfRange(samples, 8 * SIDE, 9 * SIDE)) {
      row.append(sample < 1500 ? '#' : '.');
    }
    assertThat(row).hasToString(expected);
  }
}
