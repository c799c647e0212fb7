package io.github.depthmend;

import io.github.depthmend.internal.Engine;
import io.github.depthmend.internal.Problem;
import io.github.depthmend.internal.Projection;
import io.github.depthmend.internal.Projection.Measure;
import java.util.Optional;

/** Brings a frame's samples into the guide's view. It keeps its arrays from frame to frame. */
final class Registration {
  /** Below this many pixels for each sample, enlarging would cost more than it gains. */
  private static final double LEAST_RATIO = 1.5;

  /** A larger shift is no drift but a wrong calibration, as a share of the guide's width. */
  private static final double MOST_CORRECTION = 0.02;

  private static final float[] NONE = {};

  private final ShiftMeter meter = new ShiftMeter();
  private final Shadows shadows = new Shadows();
  private final Outlines outlines = new Outlines();
  private float[] samples = NONE;
  private float[] weights = NONE;
  private Optional<EdgeShift> shift = Optional.empty();
  private Optional<EdgeShift> correction = Optional.empty();

  /** Throws {@link IllegalArgumentException} unless the rig fits the frame. */
  static Projection plan(Rig rig, Input input, Options options) {
    Camera guide = rig.guide();
    boolean points = input.kind() == Input.Kind.POINTS;
    if (!points && rig.depth().isEmpty() && !rig.pose().equals(Pose.identity())) {
      throw new IllegalArgumentException(
          "The rig has no depth camera, so it suits points but not a depth map.");
    }
    if (options.quantity() == Quantity.DISPARITY && rig.stereoBaseline().isEmpty()) {
      throw new IllegalArgumentException(
          "The samples are disparities, so registering them needs the stereo baseline.");
    }
    boolean needsUnit = rig.stereoBaseline().isEmpty() && !rig.pose().equals(Pose.identity());
    if (needsUnit && input.capture().unit().isEmpty()) {
      throw new IllegalArgumentException(
          "The depth's unit is not known, and registering needs it: give it in the capture.");
    }
    double unit = input.capture().unit().orElse(1);
    Pose pose = rig.pose().inUnitsOf(unit);
    if (points) {
      return new Projection(guide, guide, pose, Measure.POINTS, 0);
    }
    Camera depth = rig.depth().orElseGet(() -> guide.scaledTo(input.width(), input.height()));
    requireSize("depth map", depth, input.width(), input.height());
    Measure measure =
        rig.stereoBaseline().isPresent()
            ? Measure.DISPARITY
            : rig.hasRadialDistances() ? Measure.RADIAL : Measure.Z;
    double product = depth.fx() * rig.stereoBaseline().orElse(0) / (unit * unit);
    return new Projection(depth, gridFor(depth, guide), pose, measure, product);
  }

  /** About as dense as the samples are, so that their noise stays as the networks know it. */
  private static Camera gridFor(Camera depth, Camera guide) {
    double ratio = Math.sqrt(guide.fx() * guide.fy() / (depth.fx() * depth.fy()));
    ratio = ratio < LEAST_RATIO ? 1 : Math.min(ratio, Limits.maxRatio());
    return guide.scaledTo(
        (int) Math.max(1, Math.round(guide.width() / ratio)),
        (int) Math.max(1, Math.round(guide.height() / ratio)));
  }

  static void requireSize(String what, Camera camera, int width, int height) {
    if (camera.width() != width || camera.height() != height) {
      throw new IllegalArgumentException(
          "The %s is %s x %s, but its camera is %s x %s: scale the camera to it."
              .formatted(what, width, height, camera.width(), camera.height()));
    }
  }

  /** The same frame with its samples registered, and its shadows filled. */
  Problem align(Engine engine, Problem raw, Projection projection, Guide guide, Options solving) {
    Camera grid = projection.target();
    samples = BufferReader.sized(samples, grid.width() * grid.height());
    weights = raw.confidence() == null ? NONE : BufferReader.sized(weights, samples.length);
    Coverage coverage =
        new Coverage(grid.width(), grid.height(), samples, guide.width(), guide.height());
    engine.register(raw, projection, samples, weights);
    shift = meter.measure(coverage, guide);
    double most = raw.options().correctsShift() ? MOST_CORRECTION * guide.width() : -1;
    correction = shift.filter(found -> found.isClear() && found.pixels() <= most);
    if (correction.isPresent()) {
      double scale = (double) grid.width() / guide.width();
      Camera moved = grid.shiftedBy(scale * correction.get().x(), scale * correction.get().y());
      engine.register(raw, projection.withTarget(moved), samples, weights);
      shift = meter.measure(coverage, guide);
    }
    if (projection.measure() != Measure.POINTS) {
      shadows.fill(samples, weights, projection);
      outlines.snap(coverage, guide);
    }
    return raw.withSamples(
        solving, grid.width(), grid.height(), samples, weights.length == 0 ? null : weights);
  }

  /** Leaves only what was measured in the samples that {@link #align} gave. */
  void clearShadows() {
    shadows.clear(samples);
  }

  Shadows shadows() {
    return shadows;
  }

  Optional<EdgeShift> shift() {
    return shift;
  }

  Optional<EdgeShift> correction() {
    return correction;
  }
}
