package io.github.depthmend;

import static io.github.depthmend.Chart.EVERYWHERE;
import static io.github.depthmend.Chart.FLAT;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.depthmend.Chart.Region;
import io.github.depthmend.Chart.Surface;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Values that stand for something else neither spread nor set a scale. */
class ExtremeValuesTest {
  private static final Chart CHART = new Chart(80, 60, 1);
  private static final Surface RAMP = (x, y) -> 1500 + 3 * x;
  private static final Region PATCH = (x, y) -> x / 10 == 3 && y / 20 == 1;

  @ParameterizedTest
  @CsvSource({"ACCURATE, 65535", "FAST, 65504", "PAPER, 65535"})
  void aSaturatedValueIsAHole(Preset preset, double marker) {
    Restoration marked =
        CHART.restore(preset, (x, y) -> PATCH.contains(x, y) ? marker : RAMP.at(x, y), FLAT);
    Restoration holed =
        CHART.restore(preset, (x, y) -> PATCH.contains(x, y) ? 0 : RAMP.at(x, y), FLAT);
    assertThat(marked.depth().toFloatArray()).isEqualTo(holed.depth().toFloatArray());
    assertThat(marked.filled().cardinality()).isEqualTo(200);
    assertThat(marked.summary().assumedMarker()).hasValue(marker);
    assertThat(holed.summary().assumedMarker()).isEmpty();
  }

  @Test
  void aValueInAStatedRangeOrBesideOthersIsAMeasurement() {
    Surface marked = (x, y) -> PATCH.contains(x, y) ? 65535 : RAMP.at(x, y);
    Options stated =
        Options.of(Preset.FAST)
            .withMissingValues(MissingValues.standard().withValidRange(1, 65535));
    assertThat(CHART.restore(stated, marked, FLAT).summary().assumedMarker()).isEmpty();
    assertThat(
            CHART.restore(Preset.FAST, (x, y) -> 65535 - 257 * x, FLAT).summary().assumedMarker())
        .isEmpty();
    assertThat(
            CHART
                .restore(Preset.FAST, (x, y) -> x < 40 ? 400 : 1000, FLAT)
                .summary()
                .assumedMarker())
        .isEmpty();
  }

  @ParameterizedTest
  @ValueSource(floats = {1000, 65504, 1e10f, Float.MAX_VALUE})
  void aFarPlaneStaysFarAndLeavesTheRestAlone(float far) {
    Region disc = (x, y) -> Math.hypot(x - 40, y - 30) < 20;
    Surface truth = (x, y) -> disc.contains(x, y) ? 2 + 0.005 * x : far;
    Restoration result =
        CHART.restore(Preset.ACCURATE, truth, (x, y) -> disc.contains(x, y) ? 200 : 40);
    assertThat(CHART.errors(result, truth, EVERYWHERE).max()).isLessThan(0.02);
    assertThat(result.filled().cardinality()).isZero();
  }

  @Test
  void aHotPixelDoesNotDarkenAGuide() {
    short[] samples = new short[2000];
    Arrays.fill(samples, (short) 900);
    int usual = Guide.ofUnsigned16(50, 40, PixelLayout.GREY, samples).rgb(9, 9);
    samples[0] = -1;
    Guide hot = Guide.ofUnsigned16(50, 40, PixelLayout.GREY, samples);
    assertThat(hot.rgb(9, 9)).isEqualTo(usual).isEqualTo(0xe0e0e0);
    assertThat(hot.rgb(0, 0)).isEqualTo(0xffffff);
  }

  @Test
  void aGlintDoesNotWeakenOtherConfidences() {
    float[] amplitudes = new float[4000];
    Arrays.fill(amplitudes, 200);
    amplitudes[1] = 800;
    amplitudes[2] = 65535;
    assertThat(Confidence.ofFloat(80, 50, amplitudes).weights().toFloats()).startsWith(0.25f, 1, 1);
  }

  @Test
  void aspectRatiosMayDifferByOnePercent() {
    TestFrame frame = TestFrame.of(320, 240, 648, 482).edit((x, y, sample) -> 2000);
    assertThat(frame.restored(Options.of(Preset.FAST).withBackend(Backend.NATIVE)))
        .hasSize(648 * 482)
        .containsOnly(2000);
    assertThat(Limits.sameAspect(640, 480, 1296, 968)).isTrue();
    assertThat(Limits.sameAspect(640, 480, 1296, 960)).isFalse();
  }
}
