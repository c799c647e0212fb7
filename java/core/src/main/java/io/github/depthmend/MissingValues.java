package io.github.depthmend;

import io.github.depthmend.internal.pixels.HoleRule;
import io.github.depthmend.internal.validation.Checks;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Which samples are holes. NaN and infinity always are. Immutable. */
public final class MissingValues {
  private static final MissingValues STANDARD = new MissingValues(HoleRule.STANDARD);

  private final HoleRule rule;

  private MissingValues(HoleRule rule) {
    this.rule = rule;
  }

  /** {@return the default: zero and negative samples are missing too} */
  public static MissingValues standard() {
    return STANDARD;
  }

  /** {@return a copy whose valid range reaches down to zero} */
  public MissingValues withZeroValid() {
    return new MissingValues(
        new HoleRule(Math.min(rule.lowest(), 0), rule.highest(), rule.markers()));
  }

  /**
   * {@return a copy in which exactly the samples in this range are valid, markers aside}
   *
   * @param lowest the smallest valid sample; 0 or less makes zero valid, unless it is a marker
   * @param highest the largest valid sample
   */
  public MissingValues withValidRange(double lowest, double highest) {
    if (!(lowest <= highest)) {
      throw new IllegalArgumentException(
          "The valid range is %s to %s, but its lower end must come first."
              .formatted(Checks.text(lowest), Checks.text(highest)));
    }
    return new MissingValues(
        new HoleRule(
            (float) Math.max(lowest, -Float.MAX_VALUE),
            (float) Math.min(highest, Float.MAX_VALUE),
            rule.markers()));
  }

  /**
   * {@return a copy in which these values are missing too}
   *
   * @param values markers such as 2047 or 65535
   */
  public MissingValues withMarkers(double... values) {
    return new MissingValues(rule.withMarkers(values));
  }

  /**
   * {@return whether a sample is a hole}
   *
   * @param sample its value
   */
  public boolean isMissing(float sample) {
    return rule.isMissing(sample);
  }

  HoleRule rule() {
    return rule;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof MissingValues that
        && Float.compare(rule.lowest(), that.rule.lowest()) == 0
        && Float.compare(rule.highest(), that.rule.highest()) == 0
        && Arrays.equals(rule.markers(), that.rule.markers());
  }

  @Override
  public int hashCode() {
    return Objects.hash(rule.lowest(), rule.highest(), Arrays.hashCode(rule.markers()));
  }

  @Override
  public String toString() {
    return "MissingValues[valid=%s..%s, markers=%s]"
        .formatted(rule.lowest(), rule.highest(), Arrays.toString(rule.markers()));
  }
}
