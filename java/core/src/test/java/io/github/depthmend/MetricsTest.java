package io.github.depthmend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.BitSet;
import org.junit.jupiter.api.Test;

class MetricsTest {
  private static final DepthMap STEP = row(50, 50, 50, 50, 50, 255, 255, 255, 255, 255);

  private static DepthMap row(float... values) {
    return DepthMap.ofFloat(values.length, 1, values);
  }

  @Test
  void scoresOnlyPixelsWithATruth() {
    Metrics metrics = Metrics.of(row(13, 16, 99, 99, 510), row(10, 20, 0, Float.NaN, 510));
    assertThat(metrics.pixels()).isEqualTo(3);
    assertThat(metrics.mae()).isCloseTo(7 / 3.0, within(1e-12));
    assertThat(metrics.rmse()).isCloseTo(Math.sqrt(25 / 3.0), within(1e-12));
    assertThat(metrics.psnr()).isCloseTo(10 * Math.log10(510 * 510 * 3 / 25.0), within(1e-9));
    assertThat(metrics.badThreshold()).isEqualTo(2);
    assertThat(metrics.badShare()).isEqualTo(2 / 3.0);
  }

  @Test
  void ratiosCountBothWaysAndAHoleIsNeverWithinOne() {
    Metrics metrics = Metrics.of(row(124, 125, 79, 60, 0, -100), row(100, 100, 100, 100, 100, 100));
    assertThat(metrics.delta(1)).hasValue(1 / 6.0);
    assertThat(metrics.delta(2)).hasValue(3 / 6.0);
    assertThat(metrics.delta(3)).hasValue(4 / 6.0);
    assertThat(metrics.absRel().orElseThrow()).isCloseTo(4.1 / 6, within(1e-12));
  }

  @Test
  void factorsChangeOnlyTheUnitAndAMaskKeepsTheEdges() {
    DepthMap blurred = row(99, 50, 50, 50, 110, 195, 255, 255, 255, 255);
    DepthMap doubled = row(198, 100, 100, 100, 220, 390, 510, 510, 510, 510);
    MetricOptions options = MetricOptions.standard().withFactors(2, 4);
    Metrics plain = Metrics.of(blurred, STEP);
    Metrics scaled = Metrics.of(doubled, STEP, options);
    assertThat(scaled.mae()).isEqualTo(4 * plain.mae());
    assertThat(scaled.psnr()).isEqualTo(plain.psnr());
    assertThat(scaled.flyingShare()).isEqualTo(plain.flyingShare());

    MetricOptions fifth = options.withMask(BitSet.valueOf(new long[] {1 << 4}));
    assertThat(Metrics.of(doubled, STEP, fifth).edgeMae()).hasValue(240);
    assertThat(Metrics.errorMap(doubled, STEP, fifth).get(0, 0)).isNaN();
  }

  @Test
  void anEightBitTruthPeaksAt255() {
    DepthMap truth = DepthMap.ofUnsigned8(2, 1, new byte[] {10, 12});
    Metrics metrics = Metrics.of(truth, truth);
    assertThat(metrics.peak()).isEqualTo(255);
    assertThat(metrics.psnr()).isInfinite();
    assertThat(metrics.edgeMae()).isEmpty();
  }

  @Test
  void aBlurredEdgeFliesButAShiftedOneDoesNot() {
    Metrics blurred = Metrics.of(row(99, 50, 50, 50, 110, 195, 255, 255, 255, 255), STEP);
    Metrics shifted = Metrics.of(row(50, 50, 50, 50, 255, 255, 255, 255, 255, 255), STEP);
    assertThat(blurred.flyingShare()).isEqualTo(0.2);
    assertThat(blurred.edgeMae()).hasValue(120 / 6.0);
    assertThat(shifted.flyingShare()).isZero();
    assertThat(shifted.edgeMae()).hasValue(205 / 6.0);
  }

  @Test
  void holesAreCountedAndScoredUnlessSkipped() {
    DepthMap result = row(0, Float.NaN, 11, 13);
    DepthMap truth = row(10, 10, 10, 10);
    MetricOptions skipping = MetricOptions.standard().withSkipHoles(true);
    assertThat(Metrics.of(result, truth).mae()).isEqualTo(14 / 3.0);
    assertThat(Metrics.of(result, truth).holeShare()).isEqualTo(0.5);
    assertThat(Metrics.of(result, truth, skipping).mae()).isEqualTo(2);
    assertThat(Metrics.errorMap(result, truth, skipping).toFloatArray())
        .containsExactly(Float.NaN, Float.NaN, 1, 3);
  }

  @Test
  void refusesWhatCannotBeScored() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Metrics.of(row(1, 2), row(1)))
        .withMessageContaining("2 x 1 and the truth 1 x 1");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Metrics.of(row(1, 2), row(0, -1)))
        .withMessageContaining("no valid pixel");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Metrics.of(row(Float.NaN, 2), row(1, 0)))
        .withMessageContaining("hole at every pixel");
  }
}
