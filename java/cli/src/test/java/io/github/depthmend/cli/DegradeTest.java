package io.github.depthmend.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.github.depthmend.DepthMap;
import io.github.depthmend.SampleType;
import java.io.IOException;
import java.util.function.IntBinaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DegradeTest extends Workspace {
  private static final int SIDE = 120;

  private DepthMap degrade(IntBinaryOperator truth, String flags) throws IOException {
    float[] values = new float[SIDE * SIDE];
    for (int i = 0; i < values.length; i++) {
      values[i] = truth.applyAsInt(i % SIDE, i / SIDE);
    }
    write("t.png", DepthMap.ofFloat(SIDE, SIDE, values));
    run("degrade --truth ~/t.png --output ~/o.png " + flags).succeeded();
    return read("o.png");
  }

  @Test
  void theSeedAlonePicksTheFrame() throws IOException {
    float[] first = degrade((x, y) -> 1000, "--sensor kinect --seed 5").toFloatArray();
    assertThat(degrade((x, y) -> 1000, "--sensor kinect --seed 5").toFloatArray()).isEqualTo(first);
    assertThat(degrade((x, y) -> 1000, "--sensor kinect --seed 6").toFloatArray())
        .isNotEqualTo(first);
  }

  @Test
  void averagingMixesDepthsAtAnEdgeAndPointSamplingDoesNot() throws IOException {
    IntBinaryOperator step = (x, y) -> x < 10 ? 1000 : 4000;
    DepthMap averaged = degrade(step, "--ratio 7.5 --noise 0");
    assertThat(averaged.width()).isEqualTo(16);
    assertThat(averaged.get(1, 3)).isEqualTo(3000);
    assertThat(degrade(step, "--ratio 7.5 --noise 0 --sampling point").toFloatArray())
        .containsOnly(1000, 4000);
  }

  @ParameterizedTest
  @CsvSource({"tof, 20", "kinect, 80", "kinect --disparity, 20"})
  void noiseFollowsTheSensorsLaw(String sensor, double atTwiceTheMedian) throws IOException {
    DepthMap frame =
        degrade(
            (x, y) -> y < 80 ? 1000 : 2000, "--ratio 1 --noise 20 --holes 0 --sensor " + sensor);
    assertThat(noise(frame, 0, 80, 1000)).isCloseTo(20, withinPercentage(4));
    assertThat(noise(frame, 80, SIDE, 2000)).isCloseTo(atTwiceTheMedian, withinPercentage(4));
  }

  @Test
  void aStereoCamerasNeighboursShareTheirNoise() throws IOException {
    DepthMap frame = degrade((x, y) -> 1000, "--sensor stereo --noise 20 --holes 0");
    assertThat(noise(frame, 0, SIDE, 1000)).isCloseTo(20, withinPercentage(15));
    assertThat(
            IntStream.range(0, SIDE)
                .mapToDouble(y -> Math.abs(frame.get(9, y) - frame.get(10, y)))
                .average()
                .orElseThrow())
        .isLessThan(6);
  }

  private static double noise(DepthMap frame, int fromRow, int toRow, double truth) {
    float[] values = frame.toFloatArray();
    return Math.sqrt(
        IntStream.range(fromRow * SIDE, toRow * SIDE)
            .mapToDouble(i -> Math.pow(values[i] - truth, 2))
            .average()
            .orElseThrow());
  }

  @ParameterizedTest
  @CsvSource({"tof, 0", "tof, 0.25", "kinect, 0.01", "kinect, 0.99"})
  void losesExactlyTheShareAskedFor(String sensor, double share) throws IOException {
    float[] frame =
        degrade(
                (x, y) -> x < 60 ? 300 : 100,
                "--ratio 1 --noise 200 --sensor " + sensor + " --holes " + share)
            .toFloatArray();
    assertThat(IntStream.range(0, frame.length).filter(i -> frame[i] == 0).count())
        .isEqualTo(Math.round(share * frame.length));
  }

  @ParameterizedTest
  @CsvSource({"3000, 1000, --noise 0", "1000, 3000, --noise 0 --disparity"})
  void shadowsFallOnTheBackgroundToTheLeft(int far, int near, String flags) throws IOException {
    DepthMap frame = degrade((x, y) -> x >= 50 && x < 70 ? near : far, "--sensor kinect " + flags);
    assertThat(IntStream.range(0, SIDE)).allMatch(y -> frame.get(49, y) == 0);
    assertThat(IntStream.range(0, SIDE).filter(y -> frame.get(50, y) == 0).count()).isLessThan(30);
    assertThat(IntStream.range(0, SIDE).filter(y -> frame.get(70, y) == 0).count()).isLessThan(30);
  }

  @Test
  void keepsEightBitsAndTheTruthsHoles() throws IOException {
    write("t.png", DepthMap.ofUnsigned8(4, 1, new byte[] {0, 80, 80, 0}));
    run("degrade --truth ~/t.png --output ~/o.png --ratio 2 --noise 0").succeeded();
    assertThat(read("o.png").sampleType()).isEqualTo(SampleType.UNSIGNED_8);
    assertThat(read("o.png").toFloatArray()).containsExactly(80, 0);
  }
}
