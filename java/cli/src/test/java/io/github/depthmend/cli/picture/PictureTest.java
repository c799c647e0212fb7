package io.github.depthmend.cli.picture;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.depthmend.DepthMap;
import io.github.depthmend.Quantity;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PictureTest {
  private static final int SIDE = 400;

  private static Field field(DoubleBinaryOperator value) {
    float[] values = new float[SIDE * SIDE];
    for (int y = 0; y < SIDE; y++) {
      for (int x = 0; x < SIDE; x++) {
        values[y * SIDE + x] = (float) value.applyAsDouble(x, y);
      }
    }
    return new Field(DepthMap.ofFloat(SIDE, SIDE, values));
  }

  private static int difference(int one, int other) {
    return IntStream.of(0, 8, 16)
        .map(bits -> Math.abs((one >> bits & 255) - (other >> bits & 255)))
        .max()
        .orElseThrow();
  }

  /** The largest difference in colour from the middle pixel, along the diagonal. */
  private static int contrast(DoubleBinaryOperator depth) {
    Panel panel = Surface.shade("", field(depth), Quantity.DEPTH);
    int middle = panel.rgb().applyAsInt(SIDE / 2, SIDE / 2);
    return IntStream.range(0, SIDE)
        .map(i -> difference(panel.rgb().applyAsInt(i, i), middle))
        .max()
        .orElseThrow();
  }

  @ParameterizedTest
  @CsvSource({"0, 0", "0, 1", "0, 2", "1.5, 0", "-1.5, 0", "0, -2"})
  void aPlaneIsEvenUntilHalfAPercentOfReliefIsAdded(double tiltX, double tiltY) {
    DoubleBinaryOperator plane = (x, y) -> 1e6 / (700 + tiltX * (x - 200) + tiltY * (y - 200));
    assertThat(contrast(plane)).isLessThanOrEqualTo(1);
    assertThat(contrast((x, y) -> plane.applyAsDouble(x, y) * (x > 220 ? 1.005 : 1)))
        .isGreaterThan(12);
    assertThat(contrast((x, y) -> plane.applyAsDouble(x, y) * (y > 220 ? 1.005 : 1)))
        .isGreaterThan(12);
    assertThat(contrast((x, y) -> plane.applyAsDouble(x, y) * (x == 220 && y == 220 ? 1.005 : 1)))
        .isGreaterThan(12);
  }

  @Test
  void shadingIsTheSameInAnyUnitAndForDisparity() {
    Panel millimetres = Surface.shade("", field((x, y) -> 2000 + x + 3 * y), Quantity.DEPTH);
    Panel disparity =
        Surface.shade("", field((x, y) -> 7 / (2000 + x + 3 * y)), Quantity.DISPARITY);
    assertThat(difference(millimetres.rgb().applyAsInt(9, 9), disparity.rgb().applyAsInt(9, 9)))
        .isLessThanOrEqualTo(1);
  }

  @Test
  void outliersAndHolesDoNotSetTheScale() {
    Field field = field((x, y) -> x < 20 ? 60000 : x < 200 ? Double.NaN : 1000 + y);
    ColorScale scale = ColorScale.spanning("", field, ColorScale.WARM_TO_COLD);
    assertThat(scale.low()).isBetween(1000.0, 1010.0);
    assertThat(scale.high()).isBetween(1390.0, 2000.0);
    assertThat(scale.paint("", field).rgb().applyAsInt(100, 0)).isEqualTo(ColorScale.HOLE);
  }

  @ParameterizedTest
  @CsvSource({"100, 200, 150", "100, 10000, 1000", "-8, 8, 0"})
  void theLegendMatchesTheColours(double low, double high, double middle) {
    ColorScale scale = new ColorScale("", low, high, ColorScale.BLUE_WHITE_RED);
    assertThat(scale.valueAt(0.5)).isEqualTo(middle);
    assertThat(scale.rgb(middle)).isEqualTo(ColorScale.BLUE_WHITE_RED.get(2));
  }
}
