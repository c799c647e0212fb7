package io.github.depthmend;

import io.github.depthmend.internal.Plane;
import io.github.depthmend.internal.Solution;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/** An immutable result. It stays valid after its restorer is reused or closed. */
public final class Restoration {
  private final DepthMap depth;
  private final Map<ResultPlane, Plane> planes = new EnumMap<>(ResultPlane.class);
  private final boolean registered;
  private final Coverage coverage;
  private final Summary summary;

  /** Copies what the next frame would overwrite. */
  Restoration(FramePipeline.Outcome outcome, Supplier<Summary> timed) {
    Solution solution = outcome.solution();
    Coverage seen = outcome.coverage();
    float[] values = new Plane(seen.width(), seen.height(), solution.depth()).toArray();
    depth = new DepthMap(seen.width(), seen.height(), values, SampleType.FLOAT, outcome.capture());
    solution.planes().forEach((name, plane) -> planes.put(name, plane.copy()));
    registered = outcome.registered();
    float[] samples = registered ? seen.samples().clone() : seen.samples();
    coverage = new Coverage(seen.columns(), seen.rows(), samples, seen.width(), seen.height());
    summary = timed.get();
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
    return Optional.ofNullable(planes.get(name)).map(this::atFullSize);
  }

  private DepthMap atFullSize(Plane plane) {
    int width = depth.width();
    int height = depth.height();
    float[] enlarged = new float[width * height];
    plane.visitAt(width, height, (pixel, value) -> enlarged[pixel] = value);
    return new DepthMap(width, height, enlarged, SampleType.FLOAT, Capture.unknown());
  }

  /**
   * {@return the samples in the guide's view, with NaN for holes, if they had to be registered}
   * Their grid is about as dense as the sensor's, so it may be coarser than the guide.
   */
  public Optional<DepthMap> registered() {
    return Optional.of(coverage)
        .filter(unused -> registered)
        .map(
            seen ->
                new DepthMap(
                    seen.columns(),
                    seen.rows(),
                    seen.samples(),
                    SampleType.FLOAT,
                    depth.capture()));
  }

  /**
   * {@return a new set of the pixels that were filled in, as {@code y * width + x}} These have a
   * value although the input sample that covers them is missing.
   */
  public BitSet filled() {
    return coverage.filled(depth.samples());
  }

  /** {@return what ran, and how long it took} */
  public Summary summary() {
    return summary;
  }
}
