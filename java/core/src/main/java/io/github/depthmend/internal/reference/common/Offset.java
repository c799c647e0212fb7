package io.github.depthmend.internal.reference.common;

import java.util.ArrayList;
import java.util.List;

/** The step from a pixel i to a neighbour j. */
public record Offset(int dx, int dy) {
  /** Takes two pixels, each as {@code y * width + x}. */
  @FunctionalInterface
  public interface PairAction {
    void accept(int i, int j);
  }

  /** A square patch in reading order, its centre included. */
  public static List<Offset> patch(int radius) {
    List<Offset> offsets = new ArrayList<>();
    for (int dy = -radius; dy <= radius; dy++) {
      for (int dx = -radius; dx <= radius; dx++) {
        offsets.add(new Offset(dx, dy));
      }
    }
    return offsets;
  }

  /** The part of the patch after its centre, which meets each pair of neighbours once. */
  public static List<Offset> halfPatch(int radius) {
    List<Offset> patch = patch(radius);
    return patch.subList(patch.size() / 2 + 1, patch.size());
  }

  /** Visits each pair of pixels that lie this far apart within an image. */
  public void forEachPair(int width, int height, PairAction action) {
    for (int y = Math.max(0, -dy); y < height - Math.max(0, dy); y++) {
      for (int x = Math.max(0, -dx); x < width - Math.max(0, dx); x++) {
        action.accept(y * width + x, (y + dy) * width + x + dx);
      }
    }
  }
}
