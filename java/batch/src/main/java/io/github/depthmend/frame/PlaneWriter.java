package io.github.depthmend.frame;

import io.github.depthmend.DepthMap;
import io.github.depthmend.MissingValues;
import io.github.depthmend.Restoration;
import io.github.depthmend.ResultPlane;
import io.github.depthmend.SampleType;
import io.github.depthmend.io.DepthFileException;
import io.github.depthmend.io.DepthWriter;
import io.github.depthmend.io.EncodedDepth;
import java.util.Locale;

/**
 * Encodes the maps beside a result, in the result's units.
 *
 * @param scaleFactor what the result's writer multiplies by
 */
public record PlaneWriter(DepthWriter results, double scaleFactor) {
  private static final MissingValues NO_HOLES = MissingValues.standard().withZeroValid();

  public EncodedDepth encode(Restoration result, ResultPlane plane, SampleType source, String name)
      throws DepthFileException {
    DepthMap map = result.plane(plane).orElseThrow();
    if (plane == ResultPlane.UNCERTAINTY && name.toLowerCase(Locale.ROOT).endsWith(".png")) {
      return DepthWriter.standard().encode(roundedUp(map), SampleType.UNSIGNED_16, name);
    }
    return results.withMissingValues(NO_HOLES).encode(map, source, name);
  }

  /** A bound stays one only if it is rounded up. The largest value stands for all above it. */
  private DepthMap roundedUp(DepthMap bounds) {
    float[] values = bounds.toFloatArray();
    short[] codes = new short[values.length];
    for (int i = 0; i < codes.length; i++) {
      codes[i] = (short) (int) Math.min(0xffff, Math.ceil(values[i] * scaleFactor));
    }
    return DepthMap.ofUnsigned16(bounds.width(), bounds.height(), codes);
  }
}
