package io.github.depthmend.io;

import io.github.depthmend.DepthMap;
import io.github.depthmend.MissingValues;
import io.github.depthmend.SampleType;
import io.github.depthmend.io.internal.PngEncoder;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;

/** Rounds one map to a PNG's whole numbers. What would be lost is refused or noted. */
final class Quantiser {
  /** Rounding is too coarse if nearly all values are below this, as with metres. */
  private static final int COARSE_BELOW = 128;

  private final String name;
  private final double inputScale;
  private final boolean scaleChosen;
  private final double factor;
  private final MissingValues missing;
  private final int top;

  /** The input had these very steps, so only the restoration can have left their range. */
  private final boolean sameSteps;

  private final int marker;

  /** From 1 to here, a value needs nothing but rounding. */
  private final int highestPlain;

  private final List<String> notes = new ArrayList<>();
  private boolean unfilled;
  private int clipped;
  private int moved;

  Quantiser(
      String name,
      SampleType source,
      double inputScale,
      double outputScale,
      MissingValues missing) {
    this.name = name;
    this.inputScale = inputScale;
    this.missing = missing;
    scaleChosen = !Double.isNaN(outputScale);
    factor = (scaleChosen ? outputScale : 1) / inputScale;
    sameSteps = source != SampleType.FLOAT && factor == 1;
    top = source == SampleType.UNSIGNED_8 && factor <= 1 ? 0xff : 0xffff;
    marker = findMarker();
    highestPlain = missing.equals(MissingValues.standard()) ? top : 0;
  }

  /** Complete once the map is encoded. */
  List<String> notes() {
    return notes;
  }

  byte[] toPng(DepthMap depth) throws DepthFileException {
    if (!sameSteps) {
      requireFit(depth.toFloatArray());
    }
    byte[] png =
        PngEncoder.encode(
            depth.width(),
            depth.height(),
            Integer.bitCount(top),
            (y, row) -> quantise(depth, y, row));
    if (unfilled && marker < 0) {
      throw new DepthFileException(
          name,
          "has unfilled pixels, but no value is left to mark them, as 0 is valid:"
              + " name a missing marker such as "
              + top
              + ", or write .npy or .tif");
    }
    note(clipped, "clipped to the range 0 to " + top);
    note(moved, "moved by one step, so as not to read as missing");
    return png;
  }

  private void quantise(DepthMap depth, int y, short[] row) {
    for (int x = 0; x < row.length; x++) {
      float value = depth.get(x, y);
      double exact = value * factor;
      row[x] =
          (short) (exact >= 1 && exact <= highestPlain ? (int) Math.rint(exact) : codeOf(value));
    }
  }

  private int codeOf(float value) {
    if (!Float.isFinite(value)) {
      unfilled = true;
      return marker;
    }
    double exact = value * factor;
    int rounded = (int) Math.rint(exact);
    int code = Math.max(0, Math.min(top, rounded));
    if (code != rounded) {
      clipped++;
    }
    // A value that is exactly a marker was a hole all along, as in a map that is not restored.
    if (isHole(code) && !(exact == code && missing.isMissing(value))) {
      int neighbour = validNeighbour(code, exact);
      moved += neighbour == code ? 0 : 1;
      return neighbour;
    }
    return code;
  }

  private void note(int count, String change) {
    if (count > 0) {
      notes.add(
          "In %s, %s %s: .npy or .tif would keep every value."
              .formatted(name, count == 1 ? "1 pixel was" : count + " pixels were", change));
    }
  }

  /** Returns 0 if that is missing, else the highest code that is, scaled or not, or else -1. */
  private int findMarker() {
    if (missing.isMissing(0)) {
      return 0;
    }
    int code = top;
    while (code >= 0 && !missing.isMissing(code) && !missing.isMissing((float) (code / factor))) {
      code--;
    }
    return code;
  }

  private boolean isHole(int code) {
    return code == marker || (factor == 1 && missing.isMissing(code));
  }

  private int validNeighbour(int code, double exact) {
    int nearer = exact >= code ? 1 : -1;
    for (int neighbour : new int[] {code + nearer, code - nearer}) {
      if (neighbour >= 0 && neighbour <= top && !isHole(neighbour)) {
        return neighbour;
      }
    }
    return code;
  }

  private void requireFit(float[] values) throws DepthFileException {
    double lowest = 0;
    double highest = 0;
    long count = 0;
    long coarse = 0;
    long vanishing = 0;
    long fractional = 0;
    for (float value : values) {
      if (Float.isFinite(value) && value != 0) {
        double exact = value * factor;
        lowest = Math.min(lowest, exact);
        highest = Math.max(highest, exact);
        count++;
        coarse += exact < COARSE_BELOW ? 1 : 0;
        vanishing += Math.abs(exact) <= 0.5 ? 1 : 0;
        fractional += exact == Math.rint(exact) ? 0 : 1;
      }
    }
    if (lowest < -0.5) {
      throw new DepthFileException(
          name,
          "cannot hold negative values such as " + text(lowest) + ": write .npy, .tif or .pfm");
    } else if (highest >= top + 0.5) {
      throw misfit("cannot hold values up to %s, as it ends at " + top, highest);
    } else if ((vanishing > count / 100 && missing.isMissing(0))
        || (!scaleChosen && fractional > 0 && coarse > count * 0.95)) {
      throw misfit("holds whole numbers, too coarse for values that reach only %s", highest);
    } else if (!scaleChosen && fractional > 0) {
      notes.add(
          name + " holds whole numbers, so values were rounded: set an output scale to keep more.");
    }
  }

  /** Suggests the power of ten that fits, and millimetres if the values may be metres. */
  private DepthFileException misfit(String problem, double highest) {
    double largestScale = 0xffff / (highest / factor / inputScale);
    double scale = Math.pow(10, Math.floor(Math.log10(largestScale)));
    return new DepthFileException(
        name,
        problem.formatted(text(highest))
            + ": set an output scale such as "
            + text(scale == 10_000 ? 1000 : scale)
            + ", or write .npy, .tif or .pfm");
  }

  private static String text(double value) {
    return Double.isFinite(value)
        ? new BigDecimal(value, new MathContext(6)).stripTrailingZeros().toPlainString()
        : Double.toString(value);
  }
}
