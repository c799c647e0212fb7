package io.github.depthmend.recordings.internal.pairing;

import io.github.depthmend.io.Calibration;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** The values of a selection. They are changed only before it is made of them. */
public final class Wishes {
  public @Nullable String depth;
  public @Nullable String guide;
  public boolean unguided;
  public @Nullable Calibration calibration;
  public OptionalDouble unit = OptionalDouble.empty();
  public double start;
  public double end = Double.POSITIVE_INFINITY;
  public int stride = 1;
  public OptionalDouble tolerance = OptionalDouble.empty();
}
