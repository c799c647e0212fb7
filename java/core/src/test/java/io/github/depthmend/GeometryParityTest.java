package io.github.depthmend;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Registration and streams on each instruction set, against the Java reference. */
class GeometryParityTest {
  private static final Stage STAGE = Stage.of(300, new Stage.Card(-43, 21, -28, 33, 150));
  private static final Camera CAMERA = Camera.pinhole(45, 34, 41, 40, 22, 16.5);
  private static final Pose POSE =
      Pose.ofQuaternion(new double[] {0.01, -0.02, 0.03, 1}, new double[] {0.011, -0.002, 0.003});

  static Stream<Rig> rigs() {
    Camera wide = CAMERA.withFisheye(-0.01, 0.04);
    Camera fine = CAMERA.scaledTo(99, 75).withDistortion(0.1, -0.2, 0.002, 0.001, 0.05, 0.02);
    return Stream.of(
        Rig.of(CAMERA, fine, POSE),
        Rig.of(wide, CAMERA, POSE).withRadialDistances(),
        Rig.of(CAMERA, wide, POSE).withStereoBaseline(0.001));
  }

  @ParameterizedTest
  @MethodSource("rigs")
  void registrationAgrees(Rig rig) {
    Capture capture = Capture.unknown().withRig(rig).withUnit(0.001);
    DepthMap depth = STAGE.measure(CAMERA, 11, 2, 1).withCapture(capture);
    Guide guide = STAGE.guide(rig.guide(), 0, 1);
    assertSameSamples(restorer -> restorer.restore(depth, guide));
  }

  @Test
  void scansAgree() {
    float[] coordinates = new float[3 * 400];
    for (int i = 0; i < coordinates.length; i++) {
      int row = i / 60;
      coordinates[i] = (float) STAGE.hit(CAMERA, 0, -20, i / 3 % 20 * 2.3, row * 1.7)[i % 3];
    }
    Points scan =
        Points.of(
            coordinates, Capture.unknown().withRig(Rig.ofScanner(CAMERA, POSE)).withUnit(0.001));
    assertSameSamples(restorer -> restorer.restore(scan, STAGE.guide(CAMERA, 0, 1)));
  }

  private static float[] registered(Options options, Function<DepthRestorer, Restoration> call) {
    try (DepthRestorer restorer = DepthRestorer.create(options)) {
      return call.apply(restorer).registered().orElseThrow().toFloatArray();
    }
  }

  /** Rounding may put a sample's border on the other side of a cell's centre. */
  private static void assertSameSamples(Function<DepthRestorer, Restoration> call) {
    Options options = Options.of(Preset.FAST);
    float[] expected = registered(options.withBackend(Backend.JAVA), call);
    assertThat(IntStream.range(0, expected.length).filter(i -> expected[i] > 0).count())
        .isGreaterThan(200);
    for (InstructionSet set : Backends.instructionSets()) {
      float[] actual = registered(options.withInstructionSet(set).withThreads(1), call);
      assertThat(
              IntStream.range(0, actual.length)
                  .filter(
                      i ->
                          Float.isNaN(actual[i]) != Float.isNaN(expected[i])
                              || Math.abs(actual[i] - expected[i]) > 0.01)
                  .count())
          .isLessThan(3);
      assertThat(registered(options.withInstructionSet(set).withThreads(3), call))
          .isEqualTo(actual);
    }
  }

  private static Restoration fourth(Options options, int ratio, boolean posed) {
    try (DepthStream stream = DepthStream.create(options)) {
      Camera fine = CAMERA.scaledTo(45 * ratio, 34 * ratio);
      Restoration last = null;
      for (int t = 0; t < 4; t++) {
        Capture capture =
            Capture.unknown()
                .withRig(Rig.aligned(fine))
                .withUnit(0.001)
                .withPose(Pose.of(Pose.identity().rotation(), new double[] {0.005 * t, 0, 0}));
        DepthMap depth = STAGE.measure(CAMERA, 5 * t, 2, t);
        last =
            stream.restore(posed ? depth.withCapture(capture) : depth, STAGE.guide(fine, 5 * t, 1));
      }
      return last;
    }
  }

  @ParameterizedTest
  @CsvSource({"ACCURATE, 1, false", "FAST, 1, true", "FAST, 2, false"})
  void streamsAgree(Preset preset, int ratio, boolean posed) {
    Restoration expected = fourth(Options.of(preset).withBackend(Backend.JAVA), ratio, posed);
    for (InstructionSet set : Backends.instructionSets()) {
      Options options = Options.of(preset).withInstructionSet(set);
      Restoration actual = fourth(options.withThreads(1), ratio, posed);
      LearnedParityTest.assertClose("depth on " + set, actual.depth(), expected.depth());
      LearnedParityTest.assertClose(
          "uncertainty on " + set,
          actual.uncertainty().orElseThrow(),
          expected.uncertainty().orElseThrow());
      assertThat(fourth(options.withThreads(3), ratio, posed).depth().toFloatArray())
          .isEqualTo(actual.depth().toFloatArray());
    }
  }
}
