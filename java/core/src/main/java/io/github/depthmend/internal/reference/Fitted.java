package io.github.depthmend.internal.reference;

import io.github.depthmend.Preset;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import java.util.regex.Pattern;

/** The constants of one iteration. The native core's fitted.h says what each name means. */
final class Fitted {
  enum Stage {
    FILL,
    SENSOR,
    REFINE
  }

  enum Constant {
    SMOOTHNESS,
    FALLOFF,
    LUMA_SIGMA,
    CHROMA_SIGMA,
    COLOR_FLOOR,
    PLAIN_FLOOR,
    PLAIN_GAIN,
    BANDWIDTH,
    PLAIN_BANDWIDTH,
    KNEE,
    PLAIN_KNEE,
    TAIL,
    DATA_KNEE,
    DATA_DIAGONAL,
    RELAXATION,
    SHADOW_DEPTH,
    SHADOW_RELEASE,
    PICK_LUMA,
    PICK_CHROMA,
    PICK_FLOOR,
    PICK_BANDWIDTH,
    SLOPE_SCALE,
    SLOPE_WINDOW,
    SLOPE_SHRINK,
    EDGE_SCALE,
    EDGE_REACH,
    FOOTPRINT,
    SOFTNESS,
    OVERSHOOT,
    LEEWAY
  }

  private static final double[] TABLE = readTable();

  private final double[] values = new double[Constant.values().length];

  /** Each constant is exp(coefficients · features). */
  @SuppressWarnings("EnumOrdinal") // The table is in the order of the enums.
  Fitted(Preset preset, Stage stage, double[] features) {
    int block = (preset == Preset.FAST ? Stage.values().length : 0) + stage.ordinal();
    int at = block * values.length * features.length;
    for (int constant = 0; constant < values.length; constant++) {
      double logarithm = 0;
      for (double feature : features) {
        logarithm += TABLE[at++] * feature;
      }
      values[constant] = Math.exp(logarithm);
    }
  }

  @SuppressWarnings("EnumOrdinal")
  double get(Constant constant) {
    return values[constant.ordinal()];
  }

  private static double[] readTable() {
    try (InputStream in = Objects.requireNonNull(Fitted.class.getResourceAsStream("fitted.inc"))) {
      String numbers = new String(in.readAllBytes(), StandardCharsets.UTF_8).replaceAll("//.*", "");
      return Pattern.compile("[,\\s]+")
          .splitAsStream(numbers.strip())
          .mapToDouble(Double::parseDouble)
          .toArray();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
