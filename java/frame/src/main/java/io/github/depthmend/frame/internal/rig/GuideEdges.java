package io.github.depthmend.frame.internal.rig;

import io.github.depthmend.Guide;
import java.util.List;

/** How plainly a guide has an edge at each place of a coarse grid, across and down. */
final class GuideEdges {
  /** Cells along the longer side: coarse enough to forgive a sensor's ragged outlines. */
  private static final int CELLS = 240;

  /** An edge counts against the texture within so many cells. */
  private static final int SURROUNDINGS = 8;

  /** In levels, summed over the channels: what noise alone may give. */
  private static final float FLAT = 6;

  private static final float PLAINEST = 3;

  /** A score counts as if so many more marks had hit nothing, so that a lucky few do not win. */
  private static final int DOUBT = 24;

  private final int cell;
  private final int columns;
  private final int rows;

  /** Each has a mean of 0. An entry is for the border before its cell. */
  private final float[] across;

  private final float[] down;

  /** No cell is smaller than {@code leastCell} pixels. */
  GuideEdges(Guide guide, int leastCell) {
    cell =
        Math.max(
            Math.max(1, leastCell),
            Math.round((float) Math.max(guide.width(), guide.height()) / CELLS));
    columns = Math.max(1, guide.width() / cell);
    rows = Math.max(1, guide.height() / cell);
    float[] colours = reduced(guide);
    across = plainness(changes(colours, 1, 0));
    down = plainness(changes(colours, 0, 1));
  }

  private float[] reduced(Guide guide) {
    float[] colours = new float[3 * columns * rows];
    float weight = 1f / (cell * cell);
    for (int y = 0; y < Math.min(guide.height(), rows * cell); y++) {
      for (int x = 0; x < Math.min(guide.width(), columns * cell); x++) {
        int rgb = guide.rgb(x, y);
        int at = 3 * (y / cell * columns + x / cell);
        for (int channel = 0; channel < 3; channel++) {
          colours[at + channel] += weight * ((rgb >> (8 * channel)) & 0xff);
        }
      }
    }
    return colours;
  }

  private float[] changes(float[] colours, int dx, int dy) {
    float[] changes = new float[columns * rows];
    for (int y = dy; y < rows; y++) {
      for (int x = dx; x < columns; x++) {
        int at = y * columns + x;
        int before = at - dy * columns - dx;
        for (int channel = 0; channel < 3; channel++) {
          changes[at] += Math.abs(colours[3 * at + channel] - colours[3 * before + channel]);
        }
      }
    }
    return changes;
  }

  private float[] plainness(float[] changes) {
    float[] near = blurred(changes, 1);
    float[] around = blurred(changes, SURROUNDINGS);
    double total = 0;
    for (int i = 0; i < near.length; i++) {
      near[i] = Math.min(PLAINEST, near[i] / (around[i] + FLAT));
      total += near[i];
    }
    for (int i = 0; i < near.length; i++) {
      near[i] -= (float) (total / near.length);
    }
    return near;
  }

  private float[] blurred(float[] values, int radius) {
    return averaged(averaged(values, radius, 1, 0), radius, 0, 1);
  }

  private float[] averaged(float[] values, int radius, int dx, int dy) {
    float[] means = new float[values.length];
    int stride = dy * columns + dx;
    for (int at = 0; at < values.length; at++) {
      int place = dx == 1 ? at % columns : at / columns;
      int first = Math.max(-radius, -place);
      int last = Math.min(radius, (dx == 1 ? columns : rows) - 1 - place);
      for (int step = first; step <= last; step++) {
        means[at] += values[at + step * stride];
      }
      means[at] /= last - first + 1;
    }
    return means;
  }

  /** The side of a cell, in pixels of the guide. */
  int cell() {
    return cell;
  }

  /**
   * Where marks lie best among the shifts that were tried, in pixels, and how well: 0 is chance.
   */
  record Fit(double score, int x, int y, int marks) {}

  /** Tries each shift of up to so many cells. */
  Fit bestShift(List<Mark> marks, int reachAcross, int reachDown) {
    int span = 2 * reachAcross + 1;
    float[] sums = new float[span * (2 * reachDown + 1)];
    int seen = 0;
    for (Mark mark : marks) {
      double column = (mark.x() + 0.5) / cell + (mark.across() ? 0.5 : 0);
      double row = (mark.y() + 0.5) / cell + (mark.across() ? 0 : 0.5);
      if (!(column >= 0 && column < columns && row >= 0 && row < rows)) {
        continue;
      }
      seen++;
      float[] map = mark.across() ? across : down;
      int x = (int) column;
      int y = (int) row;
      int first = Math.max(-reachAcross, -x);
      int last = Math.min(reachAcross, columns - 1 - x);
      for (int dy = Math.max(-reachDown, -y); dy <= Math.min(reachDown, rows - 1 - y); dy++) {
        int from = (y + dy) * columns + x;
        int to = (dy + reachDown) * span + reachAcross;
        for (int dx = first; dx <= last; dx++) {
          sums[to + dx] += map[from + dx];
        }
      }
    }
    int best = sums.length / 2;
    for (int i = 0; i < sums.length; i++) {
      best = sums[i] > sums[best] ? i : best;
    }
    return new Fit(
        (double) sums[best] / (seen + DOUBT),
        cell * (best % span - reachAcross),
        cell * (best / span - reachDown),
        seen);
  }
}
