package io.github.depthmend.internal;

import io.github.depthmend.internal.pixels.Image;
import org.jspecify.annotations.Nullable;

/**
 * One validated frame in the caller's own memory, as the native header's input has it.
 *
 * @param confidence floats are weights from 0 to 1, and bytes are yet to be scaled
 * @param width of the guide and the result
 * @param projection null if the samples are in the guide's view
 * @param partialView whether the sensor may see only a part of that view
 */
public record Frame(
    Image depth,
    @Nullable Image confidence,
    @Nullable Image guide,
    int width,
    int height,
    @Nullable Projection projection,
    boolean partialView,
    @Nullable Motion motion) {
  public boolean isScan() {
    return projection != null && projection.measure() == Projection.Measure.POINTS;
  }
}
