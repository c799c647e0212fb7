package io.github.depthmend;

import io.github.depthmend.internal.Findings;
import io.github.depthmend.internal.Outcome;
import io.github.depthmend.internal.Plane;
import io.github.depthmend.internal.PlaneName;
import io.github.depthmend.internal.pixels.Coverage;
import io.github.depthmend.internal.pixels.HoleRule;
import io.github.depthmend.internal.pixels.Image;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** An immutable result. It stays valid after its restorer is reused or closed. */
public final class Restoration {
  private final DepthMap depth;
  private final Map<PlaneName, Plane> planes = new EnumMap<>(PlaneName.class);

  /** Few ask for it, so it is found only then. */
  private final Supplier<Coverage> coverage;

  private final Summary summary;

  /** Takes over the result, and copies what the next frame would overwrite. */
  Restoration(Input input, HoleRule rule, Image result, Outcome outcome, Supplier<Summary> timed) {
    depth = new DepthMap(result, input.resultCapture());
    outcome.planes().forEach((name, plane) -> planes.put(name, plane.copy()));
    Plane registered = planes.get(PlaneName.REGISTERED);
    Findings findings = outcome.findings();
    coverage =
        registered != null
            ? coverageOf(registered.image(), null, HoleRule.FINITE, result)
            : coverageOf(
                input.depth(),
                input.confidence(),
                findings.farPlane() ? rule : rule.withMarkers(findings.marker()),
                result);
    summary = timed.get();
  }

  private static Supplier<Coverage> coverageOf(
      Image samples, @Nullable Image weights, HoleRule rule, Image result) {
    return () ->
        new Coverage(
            samples.width(),
            samples.height(),
            rule.apply(samples, weights == null ? null : weights.toFloats()),
            result.width(),
            result.height());
  }

  /**
   * {@return the restored depth, in the input's units and at the guide's size} It holds NaN only
   * where {@link Options#keep()}, {@link Options#maxFillDistance()} or {@link
   * Options#maxUncertainty()} ask for it, and outside the field of view of a {@link Rig}'s sensor.
   */
  public DepthMap depth() {
    return depth;
  }

  /**
   * {@return the robust norm's final bandwidth at each pixel, in the input's units} Neighbours that
   * differ by much more than it were kept apart as an edge. Each call may build a new map.
   */
  public DepthMap bandwidth() {
    return plane(ResultPlane.BANDWIDTH).orElseThrow();
  }

  /**
   * {@return for each pixel, a bound in the input's units that the error stays under nine times in
   * ten; empty for {@link Preset#PAPER}} It is a model's estimate, and cannot know of an error that
   * leaves no trace in the frame, such as a wrong calibration.
   */
  public Optional<DepthMap> uncertainty() {
    return plane(ResultPlane.UNCERTAINTY);
  }

  /**
   * {@return a map at the depth's size, or empty if the preset makes none} Each call may build it.
   *
   * @param name which one
   */
  public Optional<DepthMap> plane(ResultPlane name) {
    return Optional.ofNullable(planes.get(Translation.twin(name, PlaneName.class)))
        .map(this::atFullSize);
  }

  private DepthMap atFullSize(Plane plane) {
    int width = depth.width();
    int height = depth.height();
    Image enlarged = Image.ofFloats(width, height, new float[width * height]);
    plane.enlargeInto(enlarged);
    return new DepthMap(enlarged, Capture.unknown());
  }

  /**
   * {@return the samples in the guide's view, with NaN for holes, if they had to be registered}
   * Their grid is about as dense as the sensor's, so it may be coarser than the guide.
   */
  public Optional<DepthMap> registered() {
    return Optional.ofNullable(planes.get(PlaneName.REGISTERED))
        .map(plane -> new DepthMap(plane.image(), depth.capture()));
  }

  /**
   * {@return a new set of the pixels that were filled in, as {@code y * width + x}} These have a
   * value although the input sample that covers them is missing.
   */
  public BitSet filled() {
    return coverage.get().filled(depth.toFloatArray());
  }

  /** {@return what ran, and how long it took} */
  public Summary summary() {
    return summary;
  }
}
