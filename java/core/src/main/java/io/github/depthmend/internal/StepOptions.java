package io.github.depthmend.internal;

import io.github.depthmend.internal.pixels.HoleRule;
import java.util.OptionalDouble;

/** The API's options that the steps before and after the method read. */
public record StepOptions(
    HoleRule holes,
    boolean correctsShift,
    boolean keepsTrusted,
    boolean fillsOutside,
    OptionalDouble maxFillDistance,
    OptionalDouble maxUncertainty) {
  public static final StepOptions DEFAULTS =
      new StepOptions(
          HoleRule.STANDARD, false, false, false, OptionalDouble.empty(), OptionalDouble.empty());
}
