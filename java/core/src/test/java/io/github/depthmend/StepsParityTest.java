package io.github.depthmend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The steps around the method on each instruction set, against the Java reference. */
class StepsParityTest {
  private static final Options FAST = Options.of(Preset.FAST);
  private static final Camera SENSOR = Camera.pinhole(83, 61, 90, 90, 41, 30);
  private static final Camera COLOUR = Camera.pinhole(101, 76, 88, 88, 50, 37.5);
  private static final Stage STAGE =
      Stage.of(
          3000,
          new Stage.Card(-230, -40, -180, 110, 1000),
          new Stage.Card(160, 520, -190, 340, 1700));

  /** Rounding may tip a few values over a limit. */
  private static void assertAlike(
      DepthMap actual, DepthMap expected, double tolerance, int exceptions) {
    float[] one = actual.toFloatArray();
    float[] other = expected.toFloatArray();
    assertThat(one).hasSameSizeAs(other);
    assertThat(
            IntStream.range(0, one.length)
                .filter(
                    i ->
                        Float.isNaN(one[i]) != Float.isNaN(other[i])
                            || Math.abs(one[i] - other[i]) > tolerance)
                .count())
        .isLessThanOrEqualTo(exceptions);
  }

  private static void assertAlike(Optional<EdgeShift> actual, Optional<EdgeShift> expected) {
    assertThat(actual.map(EdgeShift::isClear)).isEqualTo(expected.map(EdgeShift::isClear));
    expected.ifPresent(
        shift ->
            assertThat(
                    Math.hypot(
                        actual.orElseThrow().x() - shift.x(), actual.orElseThrow().y() - shift.y()))
                .isLessThan(0.02));
  }

  private static Restoration agreed(Options options, DepthMap depth, Guide guide, int exceptions) {
    Restoration expected = TestFrame.restore(options.withBackend(Backend.JAVA), depth, guide);
    Summary wanted = expected.summary();
    for (InstructionSet set : Backends.instructionSets()) {
      Options chosen = options.withInstructionSet(set);
      Restoration actual = TestFrame.restore(chosen.withThreads(1), depth, guide);
      assertAlike(actual.depth(), expected.depth(), 1, exceptions);
      expected
          .registered()
          .ifPresent(samples -> assertAlike(actual.registered().orElseThrow(), samples, 0.05, 3));
      assertThat(actual.summary().missingShare()).isEqualTo(wanted.missingShare());
      assertThat(actual.summary().assumedMarker()).isEqualTo(wanted.assumedMarker());
      assertThat(actual.summary().guessedShare()).isCloseTo(wanted.guessedShare(), within(0.005));
      assertAlike(actual.summary().shift(), wanted.shift());
      assertAlike(actual.summary().correctedShift(), wanted.correctedShift());
      // Registration draws in another way on one, on two and on more threads.
      for (int threads : new int[] {2, 3}) {
        assertThat(
                TestFrame.restore(chosen.withThreads(threads), depth, guide).depth().toFloatArray())
            .isEqualTo(actual.depth().toFloatArray());
      }
    }
    return expected;
  }

  /** The baseline is in millimetres, and the calibration is a pixel or so out. */
  @ParameterizedTest
  @CsvSource({"90, 0, false, 1", "-90, 10, true, 2", "5, 90, true, 1"})
  void registrationAgreesInEveryStep(double right, double down, boolean weighted, int ratio) {
    Camera colour = COLOUR.scaledTo(101 * ratio, 76 * ratio);
    Camera drifted =
        Camera.pinhole(
            colour.width(),
            colour.height(),
            colour.fx(),
            colour.fy(),
            colour.cx() + 1.2,
            colour.cy() - 0.4);
    Pose pose = Pose.of(Pose.identity().rotation(), new double[] {right / 1000, down / 1000, 0});
    DepthMap depth =
        DepthMap.ofFloat(83, 61, STAGE.depth(SENSOR, right, down))
            .withCapture(Capture.unknown().withRig(Rig.of(SENSOR, drifted, pose)).withUnit(0.001));
    if (weighted) {
      depth =
          depth.withConfidence(
              TestFrame.of(83, 61, 83, 61).depthWithConfidence().confidence().orElseThrow());
    }
    Options options = FAST.withCorrectShift(weighted).withKeep(weighted ? Keep.TRUSTED : Keep.ALL);
    Restoration result =
        agreed(options, depth, STAGE.guide(colour, 0, 1), colour.width() * colour.height() / 200);
    assertThat(result.summary().shift()).isPresent();
    assertThat(result.summary().correctedShift().isPresent()).isEqualTo(weighted);
    assertThat(result.summary().guessedShare()).isGreaterThan(0.005);
    assertThat(result.depth().get(0, 0)).isNaN();
  }

  /** In so many of 37 columns. A far plane is kept, and any other marker filled in. */
  @ParameterizedTest
  @CsvSource({
    "65535, 5, true, false",
    "65504, 5, true, false",
    "1e6, 5, true, true",
    "1e6, 0, true, false",
    "900, 5, false, true"
  })
  void markersAgree(float value, int columns, boolean assumed, boolean kept) {
    TestFrame frame =
        TestFrame.of(37, 20, 74, 40)
            .withHoles()
            .edit((x, y, sample) -> x > 36 - columns || x + y == 55 ? value : sample);
    Restoration result = agreed(FAST, frame.depth(), frame.guide(), 3);
    assertThat(result.summary().assumedMarker().isPresent()).isEqualTo(assumed);
    assertThat(result.depth().get(73, 39) > value / 2).isEqualTo(kept);
    assertThat(result.filled().get(74 * 40 - 1)).isEqualTo(!kept);
  }

  @Test
  void limitsAgree() {
    TestFrame disc =
        TestFrame.of(37, 30, 93, 75)
            .withHoles()
            .edit((x, y, sample) -> Math.hypot(x - 20, y - 13) < 12 ? sample : 0);
    DepthMap depth =
        disc.depth().withCapture(Capture.unknown().withRig(Rig.aligned(COLOUR.scaledTo(93, 75))));
    float[] bounds = disc.restore(FAST).uncertainty().orElseThrow().toFloatArray();
    Arrays.sort(bounds);
    Options filling = FAST.withFillOutside(true);
    for (Options options :
        List.of(
            FAST,
            filling.withMaxFillDistance(3.5),
            filling.withMaxUncertainty(bounds[bounds.length / 2]))) {
      float[] result = agreed(options, depth, disc.guide(), 5).depth().toFloatArray();
      assertThat(IntStream.range(0, result.length).filter(i -> Float.isNaN(result[i])).count())
          .isBetween(result.length / 4L, 3L * result.length / 4);
    }
  }
}
