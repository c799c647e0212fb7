package io.github.depthmend.frame.internal.flags;

import io.github.depthmend.MissingValues;
import io.github.depthmend.frame.internal.text.BadInputException;
import io.github.depthmend.frame.internal.text.Settings;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say which samples are holes. */
public final class HoleFlags {
  @Option(
      names = "--missing",
      paramLabel = "VALUE",
      split = ",",
      description = "More values that mark a hole, such as 2047 or 65535.")
  private double @Nullable [] markers;

  @Option(
      names = "--valid-range",
      paramLabel = "MIN,MAX",
      split = ",",
      hideParamSyntax = true,
      description = "Samples outside this range are holes (default: all above 0 are valid).")
  private double @Nullable [] range;

  @Option(names = "--zero-valid", description = "0 is a measurement, not a hole.")
  private boolean zeroValid;

  public MissingValues rule() {
    if (range != null && range.length != 2) {
      throw new BadInputException("--valid-range takes two numbers, as in --valid-range 300,8000.");
    }
    MissingValues rule =
        new Settings<>(MissingValues.standard())
            .set("--valid-range", range, (base, ends) -> base.withValidRange(ends[0], ends[1]))
            .set("--missing", markers, MissingValues::withMarkers)
            .get();
    if (zeroValid && excludesZero()) {
      throw new BadInputException(
          "--zero-valid contradicts --valid-range or --missing, which make 0 a hole: drop one.");
    }
    return zeroValid ? rule.withZeroValid() : rule;
  }

  private boolean excludesZero() {
    return (range != null && (range[0] > 0 || range[1] < 0))
        || (markers != null && Arrays.stream(markers).anyMatch(marker -> marker == 0));
  }
}
