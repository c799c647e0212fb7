package io.github.depthmend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class KeepTrustedTest {
  private static final int COLUMNS = 160;
  private static final int ROWS = 120;
  private static final Options TRUSTED = Options.of(Preset.FAST).withKeep(Keep.TRUSTED);

  private static boolean inside(double x, double y, int left, int top, int right, int bottom) {
    return x >= left && x < right && y >= top && y < bottom;
  }

  /** A card before a slanted wall, on the sensor's grid. */
  private static double scene(double x, double y) {
    return inside(x, y, 60, 30, 100, 90) ? 1 : 1 / (0.4 + 0.0008 * x);
  }

  /** With noise of 0.2%. */
  private static DepthMap measured(DoubleBinaryOperator depth) {
    Random random = new Random(1);
    float[] samples = new float[COLUMNS * ROWS];
    for (int i = 0; i < samples.length; i++) {
      int row = i / COLUMNS;
      samples[i] =
          (float) (depth.applyAsDouble(i % COLUMNS, row) * (1 + 0.002 * random.nextGaussian()));
    }
    return DepthMap.ofFloat(COLUMNS, ROWS, samples);
  }

  private static Guide guide(int ratio, DoubleBinaryOperator level) {
    int width = COLUMNS * ratio;
    byte[] grey = new byte[width * ROWS * ratio];
    for (int i = 0; i < grey.length; i++) {
      int column = i % width / ratio;
      int row = i / width / ratio;
      grey[i] = (byte) (int) level.applyAsDouble(column, row);
    }
    return Guide.of(width, ROWS * ratio, PixelLayout.GREY, grey);
  }

  private static Guide guide(int ratio) {
    return guide(ratio, (x, y) -> scene(x, y) == 1 ? 200 : 120);
  }

  private static double holeShare(DepthMap depth) {
    float[] values = depth.toFloatArray();
    return (double) IntStream.range(0, values.length).filter(i -> Float.isNaN(values[i])).count()
        / values.length;
  }

  @ParameterizedTest
  @CsvSource({
    "FAST, 1, 1",
    "FAST, 1, 1e-6",
    "FAST, 1, 5e6",
    "FAST, 3, 1000",
    "ACCURATE, 1, 1000",
    "ACCURATE, 2, 40"
  })
  void aSmallHoleInAWallIsFilledAndALargeOneIsNot(Preset preset, int ratio, double scale) {
    DepthMap depth =
        measured(
            (x, y) ->
                inside(x, y, 20, 20, 32, 32) || inside(x, y, 110, 20, 150, 100)
                    ? 0
                    : scale * scene(x, y));
    // The large hole, less a rim of two samples.
    double guessed = 36.0 * 76 / (COLUMNS * ROWS);
    Options options = Options.of(preset);
    Restoration result = TestFrame.restore(options.withKeep(Keep.TRUSTED), depth, guide(ratio));
    assertThat(result.depth().get(26 * ratio, 26 * ratio) / scale)
        .isCloseTo(scene(26, 26), within(0.02));
    assertThat(result.depth().get(130 * ratio, 60 * ratio)).isNaN();
    assertThat(holeShare(result.depth())).isBetween(guessed - 0.002, guessed + 0.02);
    Restoration dense = TestFrame.restore(options, depth, guide(ratio));
    assertThat(holeShare(dense.depth())).isZero();
    assertThat(dense.summary().guessedShare())
        .isEqualTo(result.summary().guessedShare())
        .isCloseTo(guessed, within(0.002));
  }

  @ParameterizedTest
  @EnumSource
  void nothingHangsInTheAirBetweenTwoSurfaces(Preset preset) {
    // Mixtures along the card's right edge, and a hole across its top.
    DepthMap depth =
        measured(
            (x, y) ->
                inside(x, y, 100, 38, 101, 90)
                    ? 1.5
                    : inside(x, y, 50, 22, 110, 38) ? 0 : scene(x, y));
    Options options = Options.of(preset).withKeep(Keep.TRUSTED).withIterations(1);
    float[] result =
        TestFrame.restore(options, depth, Guide.blank(COLUMNS, ROWS)).depth().toFloatArray();
    assertThat(
            IntStream.range(0, result.length)
                .filter(i -> result[i] > 1.1 && result[i] < 1.7)
                .mapToObj(i -> i % COLUMNS + ", " + i / COLUMNS + ": " + result[i]))
        .isEmpty();
  }

  @Test
  void aSteepFloorAndAThinPoleAreKept() {
    DepthMap depth = measured((x, y) -> x == 80 ? 0.8 : 110 / (y + 12));
    DepthMap result = TestFrame.restore(TRUSTED, depth, Guide.blank(COLUMNS, ROWS)).depth();
    assertThat(holeShare(result)).isLessThan(0.01);
    assertThat(result.get(80, 40)).isCloseTo(0.8f, within(0.05f));
  }

  @ParameterizedTest
  @ValueSource(ints = {10, 120})
  void aHoleThatTheGuideShowsAsAThingIsNotTakenForTheWall(int level) {
    DepthMap depth = measured((x, y) -> inside(x, y, 20, 20, 26, 100) ? 0 : 2);
    Guide guide = guide(1, (x, y) -> inside(x, y, 20, 20, 26, 100) ? level : 120);
    float middle = TestFrame.restore(TRUSTED, depth, guide).depth().get(23, 60);
    assertThat(Float.isNaN(middle)).isEqualTo(level == 10);
  }

  @Test
  void theWallGoesOnALittleWayIntoAShadow() {
    DepthMap depth = measured((x, y) -> inside(x, y, 52, 0, 60, ROWS) ? 0 : scene(x, y));
    DepthMap result = TestFrame.restore(TRUSTED, depth, guide(1)).depth();
    assertThat((double) result.get(53, 60)).isCloseTo(scene(53, 60), within(0.04));
    assertThat(result.get(56, 60)).isNaN();
  }

  @ParameterizedTest
  @EnumSource(names = {"JAVA", "NATIVE"})
  void aWallThatIsCarriedOverADoorsJambDoesNotVouchForItself(Backend backend) {
    DepthMap depth = measured((x, y) -> inside(x, y, 20, 0, 60, ROWS) ? 0 : x == 60 ? 2.1 : 2);
    // So much noise hides the jamb from the restoration.
    Options options = TRUSTED.withBackend(backend).withNoise(0.2);
    Guide blank = Guide.blank(COLUMNS, ROWS);
    assertThat(TestFrame.restore(options.withKeep(Keep.ALL), depth, blank).depth().get(60, 60))
        .isCloseTo(2, within(0.03f));
    DepthMap result = TestFrame.restore(options, depth, blank).depth();
    assertThat(result.get(60, 60)).isEqualTo(depth.get(60, 60));
    assertThat(result.get(59, 60)).isNaN();
    assertThat(result.get(20, 60)).isCloseTo(2, within(0.03f));
  }

  @Test
  void whatASensorCannotSeeIsNoGuessUnlessItIsFilled() {
    Camera camera = Camera.pinhole(COLUMNS, ROWS, 140, 140, 79.5, 59.5);
    DepthMap depth =
        measured((x, y) -> x < 40 ? 0 : 2)
            .withCapture(Capture.unknown().withRig(Rig.aligned(camera)));
    Options dense = Options.of(Preset.FAST);
    assertThat(TestFrame.restore(dense, depth, guide(1)).summary().guessedShare()).isLessThan(0.02);
    assertThat(
            TestFrame.restore(dense.withFillOutside(true), depth, guide(1))
                .summary()
                .guessedShare())
        .isEqualTo(0.25);
  }

  @Test
  void theShadowsOfRegistrationAreHoles() {
    Camera camera = Camera.pinhole(COLUMNS, ROWS, 140, 140, 79.5, 59.5);
    Pose pose = Pose.of(Pose.identity().rotation(), new double[] {0.15, 0, 0});
    Capture capture = Capture.unknown().withRig(Rig.of(camera, camera, pose)).withUnit(1);
    DepthMap depth = measured(KeepTrustedTest::scene).withCapture(capture);
    Restoration result = TestFrame.restore(TRUSTED, depth, Guide.blank(COLUMNS, ROWS));
    assertThat(result.registered().orElseThrow().get(74, 60)).isNaN();
    assertThat(result.depth().get(74, 60)).isNaN();
    assertThat(result.summary().guessedShare()).isBetween(0.025, 0.08);
  }
}
