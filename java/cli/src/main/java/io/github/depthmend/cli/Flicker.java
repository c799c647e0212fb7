package io.github.depthmend.cli;

import io.github.depthmend.DepthMap;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** The mean change of a pixel's error from one frame to the next. */
final class Flicker {
  private @Nullable DepthMap before;
  private double change;
  private long changed;

  /** Takes the next frame's signed errors, with NaN where there is none. */
  void next(DepthMap errors) {
    if (before != null && before.width() == errors.width() && before.height() == errors.height()) {
      for (int y = 0; y < errors.height(); y++) {
        for (int x = 0; x < errors.width(); x++) {
          double difference = Math.abs((double) errors.get(x, y) - before.get(x, y));
          change += Double.isNaN(difference) ? 0 : difference;
          changed += Double.isNaN(difference) ? 0 : 1;
        }
      }
    }
    before = errors;
  }

  /** Counts the changes of another sequence too. */
  void include(Flicker other) {
    change += other.change;
    changed += other.changed;
  }

  OptionalDouble mean() {
    return changed == 0 ? OptionalDouble.empty() : OptionalDouble.of(change / changed);
  }
}
