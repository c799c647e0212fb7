package io.github.depthmend.frame.internal.steps;

import io.github.depthmend.EdgeShift;
import io.github.depthmend.Keep;
import io.github.depthmend.Options;
import io.github.depthmend.Quantity;
import io.github.depthmend.Restoration;
import io.github.depthmend.SampleType;
import io.github.depthmend.Summary;
import io.github.depthmend.frame.internal.text.Text;
import io.github.depthmend.io.Frame;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Sentences for the user on a frame that was restored. */
final class Remarks {
  /**
   * A shift of so many pixels is worth a warning, or of this share of the width if that is more.
   */
  private static final double FEW_PIXELS = 4;

  private static final double SMALL_SHARE = 0.01;

  /** Of a result: more guesses than this are worth a word. */
  private static final double MUCH = 0.1;

  private Remarks() {}

  /** {@code chosen} is null if the user has named the output's scale. */
  static List<String> on(
      Frame frame,
      Restoration result,
      Options options,
      String depth,
      Optional<String> onEdges,
      @Nullable ResultEncoder chosen,
      String output) {
    List<String> remarks = new ArrayList<>(frame.notes());
    Summary summary = result.summary();
    summary
        .assumedMarker()
        .ifPresent(
            value ->
                remarks.add(
                    "In %s, %s is taken for a marker or a far plane: if it is a measurement, give --valid-range."
                        .formatted(
                            depth,
                            value < 1e7 && value == Math.rint(value)
                                ? Long.toString((long) value)
                                : Float.toString((float) value))));
    onEdges.ifPresent(remarks::add);
    if (summary.guessedShare() > MUCH
        && options.keep() == Keep.ALL
        && options.maxFillDistance().isEmpty()
        && options.maxUncertainty().isEmpty()) {
      remarks.add(
          "%s%% of the result of %s is a guess: for a scan or a robot, add --keep trusted to leave holes there."
              .formatted(Math.round(100 * summary.guessedShare()), depth));
    }
    if (options.quantity() == Quantity.DISPARITY
        && result.registered().isEmpty()
        && frame.depth().width() != frame.guide().width()) {
      remarks.add(
          "The disparities of %s are taken to be in its own pixels, and stay so: multiply the result by %s for pixels of the guide."
              .formatted(
                  depth, Text.number((double) frame.guide().width() / frame.depth().width(), 6)));
    }
    if (chosen != null
        && chosen.source() == SampleType.FLOAT
        && frame.capture().rig().isPresent()
        && output.matches("(?is).*\\.png")) {
      remarks.add(
          "%s has %s steps in a metre: add --output-scale for others."
              .formatted(
                  output, Text.number(chosen.factor() / frame.capture().unit().orElse(1), 6)));
    }
    return remarks;
  }

  /** On the shift that registration has measured. */
  static Optional<String> onShift(Frame frame, Restoration result, String depth) {
    return result
        .summary()
        .shift()
        .filter(unused -> !frame.guide().isBlank())
        .flatMap(shift -> onShift(shift, frame.guide().width(), depth));
  }

  private static Optional<String> onShift(EdgeShift shift, int width, String depth) {
    String advice = "check the calibration's pose and its direction, and the depth's unit";
    if (!shift.isClear()) {
      return Optional.of(
          "The edges of %s do not line up with the guide's: unless that shows none, %s."
              .formatted(depth, advice));
    }
    return Optional.of(shift.pixels())
        .filter(pixels -> pixels > Math.max(FEW_PIXELS, SMALL_SHARE * width))
        .map(
            pixels ->
                "The edges of %s lie %s pixels from the guide's: %s, or add --correct-shift."
                    .formatted(depth, Math.round(pixels), advice));
  }
}
