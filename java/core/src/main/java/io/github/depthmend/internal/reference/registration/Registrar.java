package io.github.depthmend.internal.reference.registration;

import io.github.depthmend.internal.Problem;
import io.github.depthmend.internal.Projection;
import io.github.depthmend.internal.Shift;
import io.github.depthmend.internal.geometry.Intrinsics;
import io.github.depthmend.internal.pixels.Coverage;
import java.nio.FloatBuffer;
import java.util.Optional;

/** One frame's registration with all its steps; docs/registration.md describes them. */
public final class Registrar {
  /** A larger shift is no drift but a wrong calibration, as a share of the guide's width. */
  private static final double MOST_CORRECTION = 0.02;

  private final Shadows shadows = new Shadows();
  private Optional<Shift> shift = Optional.empty();
  private Optional<Shift> correction = Optional.empty();

  /** The same frame with its samples in the guide's view, and its shadows filled. */
  public Problem align(Problem raw, Projection toGuide, boolean correctsShift) {
    Intrinsics grid = toGuide.grid();
    Projection projection = toGuide.withTarget(grid);
    float[] samples = new float[grid.width() * grid.height()];
    float[] weights = new float[raw.confidence() == null ? 0 : samples.length];
    Problem aligned =
        raw.withSamples(
            raw.options().forDepths(),
            grid.width(),
            grid.height(),
            samples,
            weights.length == 0 ? null : weights);
    new Reprojection(raw, projection).write(samples, weights);
    shift = new ShiftMeter(aligned).measure();
    double most = correctsShift ? MOST_CORRECTION * raw.width() : -1;
    correction = shift.filter(found -> found.clear() && Math.hypot(found.x(), found.y()) <= most);
    if (correction.isPresent()) {
      double scale = (double) grid.width() / raw.width();
      Intrinsics moved = grid.shiftedBy(scale * correction.get().x(), scale * correction.get().y());
      new Reprojection(raw, projection.withTarget(moved)).write(samples, weights);
      shift = new ShiftMeter(aligned).measure();
    }
    if (projection.measure() != Projection.Measure.POINTS) {
      shadows.fill(samples, weights, projection);
      Outlines.snap(aligned);
    }
    return aligned;
  }

  /**
   * After the method, since they were not measured: makes the shadows holes again, in a result that
   * keeps what is trusted too. Returns their share of the frame.
   */
  public double takeBackShadows(Coverage coverage, FloatBuffer result, boolean keepsTrusted) {
    shadows.clear(coverage.samples());
    if (keepsTrusted) {
      shadows.leaveOut(coverage, result);
    }
    return shadows.share(coverage);
  }

  public Optional<Shift> shift() {
    return shift;
  }

  public Optional<Shift> correction() {
    return correction;
  }
}
