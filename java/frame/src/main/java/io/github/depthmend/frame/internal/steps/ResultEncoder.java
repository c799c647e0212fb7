package io.github.depthmend.frame.internal.steps;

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
 * Encodes one frame's result, and the maps beside it in the same units.
 *
 * @param factor what turns the input's units into the output's
 */
public record ResultEncoder(DepthWriter writer, SampleType source, double factor) {
  private static final MissingValues NO_HOLES = MissingValues.standard().withZeroValid();

  public EncodedDepth encode(Restoration result, String name) throws DepthFileException {
    return writer.encode(result.depth(), source, name);
  }

  public EncodedDepth encode(Restoration result, ResultPlane plane, String name)
      throws DepthFileException {
    DepthMap map = result.plane(plane).orElseThrow();
    if (plane == ResultPlane.UNCERTAINTY && name.toLowerCase(Locale.ROOT).endsWith(".png")) {
      return DepthWriter.standard().encode(roundedUp(map), SampleType.UNSIGNED_16, name);
    }
    return writer.withMissingValues(NO_HOLES).encode(map, source, name);
  }

  /** A bound stays one only if it is rounded up. The largest value stands for all above it. */
  private DepthMap roundedUp(DepthMap bounds) {
    float[] values = bounds.toFloatArray();
    short[] codes = new short[values.length];
    for (int i = 0; i < codes.length; i++) {
      codes[i] =
          (short)
              (int)
                  (Float.isNaN(values[i])
                      ? 0xffff
                      : Math.min(0xffff, Math.ceil(values[i] * factor)));
    }
    return DepthMap.ofUnsigned16(bounds.width(), bounds.height(), codes);
  }
}
