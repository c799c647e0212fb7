package io.github.depthmend;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** The paper preset where many pixels have no sample in their patch, on every back end. */
@ParameterizedClass
@MethodSource("backends")
class PaperHolesTest {
  /** The box covers columns 20 to 59 and rows 18 to 47, and is about 90 nearer than the wall. */
  private static final TestFrame FRAME = TestFrame.of(100, 60, 100, 60);

  private final Options options;

  PaperHolesTest(Options backend) {
    options = backend.withPaperModel(PaperCases.PRINTED);
  }

  static Stream<Named<Options>> backends() {
    return Backends.of(Preset.PAPER);
  }

  @Test
  void aLargeHoleIsFilledAlongTheGuidesEdges() {
    TestFrame cornerLost = FRAME.edit((x, y, sample) -> x > 40 && x < 90 && y < 36 ? 0 : sample);
    assertConvergesToTheTruth(cornerLost.restore(options));
  }

  @Test
  void sparseSamplesAreSpreadAlongTheGuidesEdges() {
    Random random = new Random(1);
    TestFrame sparse = FRAME.edit((x, y, sample) -> random.nextInt(30) == 0 ? sample : 0);
    assertConvergesToTheTruth(sparse.restore(options));
  }

  @Test
  void aShadowTakesTheBackgroundEvenWhereTheGuideShowsNoEdge() {
    TestFrame shadowed =
        FRAME.edit((x, y, sample) -> x >= 60 && x < 72 && y >= 18 && y < 48 ? 0 : sample);
    Guide blank = Guide.of(100, 60, PixelLayout.GREY, new byte[100 * 60]);
    assertConvergesToTheTruth(TestFrame.restore(options, shadowed.depth(), blank));
  }

  private static void assertConvergesToTheTruth(Restoration result) {
    assertThat(result.summary().stopReason()).isEqualTo(StopReason.CONVERGED);
    Differences errors = Differences.between(result.depth().toFloatArray(), FRAME.truth());
    assertThat(errors.percentile(99)).isLessThan(10);
  }
}
