package io.github.depthmend.internal.pixels;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The API's {@code MissingValues}: samples are valid in a range, markers aside. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record HoleRule(float lowest, float highest, float[] markers) {
  public static final HoleRule STANDARD =
      new HoleRule(Float.MIN_VALUE, Float.MAX_VALUE, new float[0]);

  public static final HoleRule FINITE =
      new HoleRule(-Float.MAX_VALUE, Float.MAX_VALUE, new float[0]);

  /** A NaN among them changes nothing. */
  public HoleRule withMarkers(double... values) {
    float[] all = Arrays.copyOf(markers, markers.length + values.length);
    for (int i = 0; i < values.length; i++) {
      all[markers.length + i] = (float) values[i];
    }
    return new HoleRule(lowest, highest, all);
  }

  public boolean isMissing(float sample) {
    for (float marker : markers) {
      if (sample == marker) {
        return true;
      }
    }
    return !(sample >= lowest && sample <= highest);
  }

  /** The samples in packed rows, with NaN for those that are missing or have no weight. */
  public float[] apply(Image depth, float @Nullable [] weights) {
    float[] samples = depth.toFloats();
    for (int i = 0; i < samples.length; i++) {
      if (isMissing(samples[i]) || (weights != null && weights[i] == 0)) {
        samples[i] = Float.NaN;
      }
    }
    return samples;
  }
}
