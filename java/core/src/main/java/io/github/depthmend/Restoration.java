package io.github.depthmend;

import io.github.depthmend.internal.Solution;
import java.util.BitSet;

/** An immutable result. It stays valid after its restorer is reused or closed. */
public final class Restoration {
  private final DepthMap depth;
  private final DepthMap bandwidth;
  private final Coverage coverage;
  private final Summary summary;

  Restoration(int width, int height, Solution solution, Coverage coverage, Summary summary) {
    this.depth = new DepthMap(width, height, solution.depth(), SampleType.FLOAT, null);
    this.bandwidth =
        new DepthMap(
            solution.bandwidthWidth(),
            solution.bandwidthHeight(),
            solution.bandwidth(),
            SampleType.FLOAT,
            null);
    this.coverage = coverage;
    this.summary = summary;
  }

  /**
   * {@return the restored depth, in the input's units and at the guide's size} It holds NaN only
   * beyond {@link Options#maxFillDistance()}.
   */
  public DepthMap depth() {
    return depth;
  }

  /**
   * {@return the robust norm's final bandwidth at each pixel, in the input's units} Neighbours that
   * differ by much more than it were kept apart as an edge. Each call may build a new map.
   */
  public DepthMap bandwidth() {
    int width = depth.width();
    int height = depth.height();
    if (bandwidth.width() == width && bandwidth.height() == height) {
      return bandwidth;
    }
    float[] enlarged = new float[width * height];
    for (int y = 0; y < height; y++) {
      int row = (int) ((y + 0.5) * bandwidth.height() / height);
      for (int x = 0; x < width; x++) {
        enlarged[y * width + x] = bandwidth.get((int) ((x + 0.5) * bandwidth.width() / width), row);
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
