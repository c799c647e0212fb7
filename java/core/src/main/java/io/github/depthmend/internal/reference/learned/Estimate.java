package io.github.depthmend.internal.reference.learned;

import io.github.depthmend.internal.reference.common.Grid;
import java.util.List;

/**
 * What a pass hands to the next, in units.
 *
 * @param logBound the logarithm of the error that nine pixels in ten stay under
 * @param hints for the detail, from the binned pass; otherwise empty
 */
record Estimate(Grid depth, Grid logBound, Grid logBandwidth, List<Grid> hints) {
  static Estimate startingAt(Grid depth, Samples samples) {
    return new Estimate(depth, samples.reach(), samples.reach(), List.of());
  }

  Estimate movedTo(Grid newDepth, Grid newLogBound) {
    return new Estimate(newDepth, newLogBound, logBandwidth, hints);
  }
}
