package io.github.depthmend.frame.internal.text;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** Values as the command line spells them, in any locale. */
public final class Text {
  private Text() {}

  /** {@code ROBUST_PATCH} becomes {@code robust-patch}. */
  public static String of(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  public static String list(List<? extends Enum<?>> constants) {
    return constants.stream().map(Text::of).collect(Collectors.joining(", "));
  }

  /** A number, rounded to significant digits, but never left of the decimal point. */
  public static String number(double value, int digits) {
    double size = Math.abs(value);
    if (size != 0 && !(size >= 1e-5 && size < 1e9)) {
      return String.format(Locale.ROOT, "%." + (digits - 1) + "e", value);
    }
    int kept = Math.max(digits, Long.toString((long) size).length());
    return new BigDecimal(value, new MathContext(kept)).stripTrailingZeros().toPlainString();
  }

  /** A share from 0 to 1, as a percentage. */
  public static String percent(double share) {
    return number(100 * share, 3) + "%";
  }
}
