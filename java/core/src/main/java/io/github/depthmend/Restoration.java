package io.github.depthmend;

import io.github.depthmend.internal.Plane;
import io.github.depthmend.internal.Solution;
import java.util.BitSet;
import java.util.Map;
import java.util.Optional;

/** An immutable result. It stays valid after its restorer is reused or closed. */
public final class Restoration {
  private final DepthMap depth;
  private final Map<ResultPlane, Plane> planes;
  private final Coverage coverage;
  private final Summary summary;

  Restoration(int width, int height, Solution solution, Coverage coverage, Summary summary) {
    this.depth = new DepthMap(width, height, solution.depth(), SampleType.FLOAT, null);
    this.planes = solution.planes();
    this.coverage = coverage;
    this.summary = summary;
  }

  /**
   * {@return the restored depth, in the input's units and at the guide's size} It holds NaN only
   * beyond {@link Options#maxFillDistance()} and {@link Options#maxUncertainty()}.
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
    if (plane.width() == width && plane.height() == height) {
      return new DepthMap(width, height, plane.values(), SampleType.FLOAT, null);
    }
    float[] enlarged = new float[width * height];
    for (int y = 0; y < height; y++) {
      int row = (int) ((y + 0.5) * plane.height() / height);
      for (int x = 0; x < width; x++) {
        enlarged[y * width + x] =
            plane.values()[row * plane.width() + (int) ((x + 0.5) * plane.width() / width)];
      }
    }
    return new DepthMap(width, height, enlarged, SampleType.FLOAT, null);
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
