package io.github.depthmend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.nio.FloatBuffer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RegistrationTest {
  private static final Camera SENSOR =
      Camera.pinhole(160, 120, 130, 130, 79.5, 59.5).withDistortion(0.08, -0.03);
  private static final Camera COLOR =
      Camera.pinhole(320, 240, 290, 290, 161, 118).withDistortion(-0.05, 0.01, 0.001);
  private static final Stage STAGE =
      Stage.of(
          3000,
          new Stage.Card(-330, -40, -280, 210, 1000),
          new Stage.Card(160, 620, -190, 440, 1700));
  private static final Options FAST = Options.of(Preset.FAST);

  /** The sensor is this many millimetres to the right of the guide's camera. */
  private static Rig rig(double offset) {
    return Rig.of(
        SENSOR, COLOR, Pose.of(Pose.identity().rotation(), new double[] {offset / 1000, 0, 0}));
  }

  private static Capture capture(Rig rig) {
    return Capture.unknown().withRig(rig).withUnit(0.001);
  }

  private static Restoration restore(Options options, DepthMap depth, Rig rig) {
    return TestFrame.restore(options, depth.withCapture(capture(rig)), STAGE.guide(COLOR, 0, 1));
  }

  private static Differences errors(Restoration result) {
    float[] truth = STAGE.depth(COLOR, 0, 0);
    float[] depth = result.depth().toFloatArray();
    for (int i = 0; i < depth.length; i++) {
      depth[i] = Float.isNaN(depth[i]) ? truth[i] : depth[i];
    }
    return Differences.between(depth, truth);
  }

  /** From OpenCV 4.6's projectPoints and fisheye.projectPoints, for the point (-0.62, 0.47, 1). */
  @ParameterizedTest
  @CsvSource({
    "brown, -10.700171, 487.622222",
    "rational, -11.020079, 487.984580",
    "fisheye, 47.958885, 443.743337"
  })
  void projectsAsOpenCvDoes(String model, double column, double row) {
    Camera pinhole = Camera.pinhole(640, 480, 520, 515, 322, 238);
    Camera camera =
        switch (model) {
          case "brown" -> pinhole.withDistortion(0.2, -0.5, 0.001, -0.002, 0.4);
          case "rational" ->
              pinhole.withDistortion(0.33, -2.49, -0.0002, 0.0001, 1.45, 0.21, -2.3, 1.375);
          default -> pinhole.withFisheye(-0.01, 0.04, -0.04, 0.007);
        };
    assertThat(camera.project(-1.24, 0.94, 2))
        .containsExactly(new double[] {column, row}, within(1e-4));
    assertThat(camera.ray(column, row)).containsExactly(new double[] {-0.62, 0.47}, within(1e-6));
  }

  @ParameterizedTest
  @ValueSource(doubles = {75, -75})
  void shadowsTakeTheBackgroundAndNoneOfItShowsThrough(double offset) {
    Restoration result =
        restore(Options.of(Preset.ACCURATE), STAGE.measure(SENSOR, offset, 3, 1), rig(offset));
    assertThat(errors(result).percentile(99)).isLessThan(15);
    float[] truth = STAGE.depth(COLOR, 0, 0);
    float[] depth = result.depth().toFloatArray();
    assertThat(
            IntStream.range(640, truth.length - 640)
                .filter(
                    i -> IntStream.of(-640, -2, 2, 640).allMatch(step -> truth[i + step] == 1000)))
        .isNotEmpty()
        .allMatch(i -> depth[i] < 1030);
    assertThat(result.summary().shift().orElseThrow().pixels()).isLessThan(1.5);
    assertThat(result.depth().capture().rig()).contains(Rig.aligned(COLOR));
  }

  @Test
  void anInvertedPoseShowsAsAShift() {
    assertThat(
            restore(FAST, STAGE.measure(SENSOR, 30, 3, 1), rig(-30))
                .summary()
                .shift()
                .orElseThrow()
                .x())
        .isBetween(9.0, 19.0);
  }

  @Test
  void aSmallShiftIsCorrectedOnRequest() {
    Rig drifted =
        Rig.of(
            SENSOR,
            Camera.pinhole(320, 240, 290, 290, 165, 115).withDistortion(COLOR.distortion()),
            rig(50).pose());
    DepthMap depth = STAGE.measure(SENSOR, 50, 3, 1);
    Restoration corrected = restore(FAST.withCorrectShift(true), depth, drifted);
    assertThat(corrected.summary().correctedShift().orElseThrow().x()).isCloseTo(-4, within(1.0));
    assertThat(corrected.summary().correctedShift().orElseThrow().y()).isCloseTo(3, within(1.0));
    assertThat(errors(corrected).mean())
        .isLessThan(errors(restore(FAST, depth, drifted)).mean() / 2);
  }

  @Test
  void aRoundFieldOfViewGetsCornersOnlyOnRequest() {
    float[] samples = STAGE.depth(SENSOR, 20, 0);
    for (int i = 0; i < samples.length; i++) {
      int row = i / 160;
      samples[i] = Math.hypot(i % 160 - 80, row - 60) < 55 ? samples[i] : 0;
    }
    DepthMap disc = DepthMap.ofFloat(160, 120, samples);
    DepthMap result = restore(FAST, disc, rig(20)).depth();
    assertThat(result.get(20, 20)).isNaN();
    assertThat(result.get(160, 20)).isCloseTo(3000, within(10f));
    assertThat(restore(FAST.withFillOutside(true), disc, rig(20)).depth().get(20, 20)).isFinite();
  }

  @Test
  void radialDistancesAndDisparitiesBecomeZ() {
    float[] radial = STAGE.depth(SENSOR, 20, 0);
    float[] disparity = radial.clone();
    for (int i = 0; i < radial.length; i++) {
      int row = i / 160;
      double[] ray = SENSOR.ray(i % 160, row);
      // The unit is a thousandth of a pixel too.
      disparity[i] = 1000 * 130 * 80 / radial[i];
      radial[i] *= (float) Math.sqrt(1 + ray[0] * ray[0] + ray[1] * ray[1]);
    }
    assertThat(
            errors(restore(FAST, DepthMap.ofFloat(160, 120, radial), rig(20).withRadialDistances()))
                .percentile(90))
        .isLessThan(3);
    assertThat(
            errors(
                    restore(
                        FAST.withQuantity(Quantity.DISPARITY),
                        DepthMap.ofFloat(160, 120, disparity),
                        rig(20).withStereoBaseline(0.08)))
                .percentile(90))
        .isLessThan(3);
  }

  @Test
  void aScanBecomesDenseDepthWithoutWhatTheGuideCannotSee() {
    float[] coordinates = new float[3 * 160 * 40];
    for (int i = 0; i < coordinates.length; i++) {
      int row = i / 480 * 3;
      coordinates[i] = (float) STAGE.hit(SENSOR, 0, -150, i / 3 % 160, row)[i % 3];
    }
    try (DepthRestorer restorer = DepthRestorer.create(Options.of(Preset.ACCURATE))) {
      Restoration result =
          restorer.restore(
              Points.of(coordinates, capture(Rig.aligned(COLOR))), STAGE.guide(COLOR, 0, 1));
      assertThat(errors(result).percentile(90)).isLessThan(20);
      assertThat(IntStream.range(45, 170).mapToObj(y -> result.depth().get(105, y)))
          .allMatch(z -> z < 1100);
    }
  }

  @Test
  void aResultGivesItsPointsAndNormals() {
    DepthMap result = restore(FAST, STAGE.measure(SENSOR, 20, 0, 0), rig(20)).depth();
    FloatBuffer both = FloatBuffer.allocate(6 * 320 * 240);
    result.copyPointsTo(both);
    result.copyNormalsTo(both);
    int at = 3 * (100 * 320 + 100);
    assertThat(IntStream.range(0, 3).mapToDouble(i -> both.get(at + i)).toArray())
        .containsExactly(STAGE.hit(COLOR, 0, 0, 100, 100), within(2.0));
    assertThat(both.get(3 * 320 * 240 + at + 2)).isCloseTo(-1, within(0.02f));
  }

  @Test
  void namesWhatDoesNotFit() {
    DepthMap depth = STAGE.measure(SENSOR, 20, 0, 0);
    Guide guide = STAGE.guide(COLOR, 0, 1);
    assertThatIllegalArgumentException()
        .isThrownBy(
            () ->
                TestFrame.restore(
                    FAST, depth.withCapture(Capture.unknown().withRig(rig(20))), guide))
        .withMessageContaining("unit is not known");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> restore(FAST, depth, Rig.of(COLOR, COLOR, Pose.identity())))
        .withMessageContaining("160 x 120, but its camera is 320 x 240");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> restore(FAST, depth, rig(90_000)))
        .withMessageContaining("No sample lies in the guide's view");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Pose.of(new double[] {1, 0, 0, 0, 1, 0, 0, 0, -1}, new double[3]))
        .withMessageContaining("mirrors");
  }
}
