package io.github.depthmend;

import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Which samples are holes. NaN and infinity always are. Immutable. */
public final class MissingValues {
  private static final MissingValues STANDARD =
      new MissingValues(Float.MIN_VALUE, Float.MAX_VALUE, new float[0]);

  private final float lowest;
  private final float highest;
  private final float[] markers;

  private MissingValues(float lowest, float highest, float[] markers) {
    this.lowest = lowest;
    this.highest = highest;
    this.markers = markers;
  }

  /** {@return the default: zero and negative samples are missing too} */
  public static MissingValues standard() {
    return STANDARD;
  }

  /** {@return a copy whose valid range reaches down to zero} */
  public MissingValues withZeroValid() {
    return new MissingValues(Math.min(lowest, 0), highest, markers);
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
        (float) Math.max(lowest, -Float.MAX_VALUE),
        (float) Math.min(highest, Float.MAX_VALUE),
        markers);
  }

  /**
   * {@return a copy in which these values are missing too}
   *
   * @param values markers such as 2047 or 65535
   */
  public MissingValues withMarkers(double... values) {
    float[] all = Arrays.copyOf(markers, markers.length + values.length);
    for (int i = 0; i < values.length; i++) {
      all[markers.length + i] = (float) values[i];
    }
    return new MissingValues(lowest, highest, all);
  }

  /**
   * {@return whether a sample is a hole}
   *
   * @param sample its value
   */
  public boolean isMissing(float sample) {
    for (float marker : markers) {
      if (sample == marker) {
        return true;
      }
    }
    return !(sample >= lowest && sample <= highest);
  }

  boolean hasUpperEnd() {
    return highest < Float.MAX_VALUE;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof MissingValues that
        && Float.compare(lowest, that.lowest) == 0
        && Float.compare(highest, that.highest) == 0
        && Arrays.equals(markers, that.markers);
  }

  @Override
  public int hashCode() {
    return Objects.hash(lowest, highest, Arrays.hashCode(markers));
  }

  @Override
  public String toString() {
    return "MissingValues[valid=%s..%s, markers=%s]"
        .formatted(lowest, highest, Arrays.toString(markers));
  }
}
