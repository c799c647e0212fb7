package io.github.depthmend;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.BitSet;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** Missing samples and confidence, with each preset on each back end. */
@ParameterizedClass
@MethodSource("io.github.depthmend.Backends#everyPreset")
class HolesTest {
  private static final TestFrame WHOLE = TestFrame.of(12, 10, 30, 25);
  private static final TestFrame HOLED = WHOLE.withHoles();

  private final Options options;

  HolesTest(Options preset) {
    options = preset.withIterations(2);
  }

  private static TestFrame markedWith(double marker) {
    return HOLED.edit((x, y, sample) -> Float.isNaN(sample) ? marker : sample);
  }

  private float[] restoredWithConfidence(TestFrame frame, TestFrame confidence) {
    DepthMap depth = frame.depth().withConfidence(Confidence.of(confidence.depth()));
    return TestFrame.restore(options, depth, frame.guide()).depth().toFloatArray();
  }

  @Test
  void everyWayToMarkAHoleGivesTheSameResult() {
    float[] expected = HOLED.restored(options);
    assertThat(Differences.between(expected, WHOLE.truth()).percentile(50)).isLessThan(4);
    for (double marker : new double[] {0, -5, Double.POSITIVE_INFINITY}) {
      assertThat(markedWith(marker).restored(options)).isEqualTo(expected);
    }
    MissingValues standard = MissingValues.standard();
    assertThat(markedWith(2047).restored(options.withMissingValues(standard.withMarkers(2047))))
        .isEqualTo(expected);
    assertThat(markedWith(3).restored(options.withMissingValues(standard.withValidRange(9, 999))))
        .isEqualTo(expected);
    assertThat(restoredWithConfidence(WHOLE, HOLED.edit((x, y, sample) -> sample > 0 ? 2 : 0)))
        .isEqualTo(expected);
  }

  @Test
  void zeroAndNegativesCanBeValid() {
    Options signed = options.withMissingValues(MissingValues.standard().withValidRange(-99, 99));
    for (float value : new float[] {0, -20}) {
      TestFrame flat = WHOLE.edit((x, y, sample) -> value).withHoles();
      float[] expected = TestFrame.of(30, 25, 30, 25).edit((x, y, sample) -> value).samples;
      assertThat(Differences.between(flat.restored(signed), expected).max()).isLessThan(1e-3);
    }
  }

  @Test
  void oneSampleFillsTheFrame() {
    float[] result = WHOLE.edit((x, y, sample) -> x == 11 && y == 0 ? 42 : 0).restored(options);
    assertThat(IntStream.range(0, result.length)).allMatch(i -> Math.abs(result[i] - 42) < 1e-3);
  }

  @Test
  void theResultLeansToTheMoreConfidentSamples() {
    TestFrame frame =
        TestFrame.of(24, 24, 24, 24).edit((x, y, sample) -> 100 + (x + y) % 2 + sample % 1);
    float[] low = restoredWithConfidence(frame, frame.edit((x, y, v) -> v < 101 ? 9 : 1));
    float[] high = restoredWithConfidence(frame, frame.edit((x, y, v) -> v < 101 ? 1 : 9));
    assertThat(IntStream.range(0, low.length).mapToDouble(i -> high[i] - low[i]).sum() / low.length)
        .isGreaterThan(0.3);
  }

  @Test
  void theFillDistanceAndTheFilledSetMatchBruteForce() {
    Random random = new Random(5);
    TestFrame sparse = WHOLE.edit((x, y, sample) -> random.nextInt(25) == 0 ? sample : 0);
    float[] unlimited = sparse.restored(options);
    for (double limit : new double[] {0, 1, 1.5, 5, 7.3, 1e9}) {
      float[] expected = unlimited.clone();
      BitSet filled = new BitSet();
      for (int i = 0; i < expected.length; i++) {
        double distance = distanceToASample(sparse, i);
        expected[i] = distance > limit ? Float.NaN : expected[i];
        filled.set(i, distance > 0 && distance <= limit);
      }
      Restoration result = sparse.restore(options.withMaxFillDistance(limit));
      assertThat(result.depth().toFloatArray()).as("within %s", limit).isEqualTo(expected);
      assertThat(result.filled()).isEqualTo(filled);
    }
  }

  private static double distanceToASample(TestFrame frame, int i) {
    double nearest = Double.POSITIVE_INFINITY;
    for (int y = 0; y < frame.height; y++) {
      for (int x = 0; x < frame.width; x++) {
        int column = (int) ((x + 0.5) * frame.depthWidth / frame.width);
        int row = (int) ((y + 0.5) * frame.depthHeight / frame.height);
        if (frame.samples[row * frame.depthWidth + column] > 0) {
          int dy = y - i / frame.width;
          nearest = Math.min(nearest, Math.hypot(x - i % frame.width, dy));
        }
      }
    }
    return nearest;
  }
}
