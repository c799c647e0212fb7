package io.github.depthmend.internal.reference;

import io.github.depthmend.internal.Problem;
import io.github.depthmend.internal.reference.Probes.Pixel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The samples as the coarse-to-fine solver sees them: normalised, and without outliers.
 *
 * @param values 0 where missing
 * @param weights from 0, where missing, to 1
 */
record SampleGrid(Grid values, Grid weights) {
  private static final double LARGEST_VALUE = 1e7;
  private static final double OUTLIER_MARGIN = 6.01;
  private static final List<Offset> QUADRANTS =
      List.of(new Offset(1, 1), new Offset(1, -1), new Offset(-1, 1), new Offset(-1, -1));

  static SampleGrid of(Problem problem, Probes probes, Statistics stats) {
    int width = problem.depthWidth();
    int height = problem.depthHeight();
    Grid weights =
        Grid.ofIndex(width, height, problem::weight).map(w -> w > 0 ? Math.max(w, 1e-6) : 0);
    Grid values =
        Grid.ofIndex(
                width,
                height,
                i -> (stats.domain(problem.samples()[i]) - stats.centre) / stats.unit)
            .map(v -> Double.isNaN(v) ? 0 : Math.max(-LARGEST_VALUE, Math.min(LARGEST_VALUE, v)));
    SampleGrid all = new SampleGrid(values, weights);
    if (stats.sparse()) {
      return all.screened((x, y) -> all.sparseTrust(stats, x, y, probes.nearest(new Pixel(x, y))));
    }
    // A sample between two surfaces is a flying pixel at the guide's size, and a mixture below it.
    double mixedTrust = Math.min(1, (double) problem.width() / width - 1);
    SampleGrid once = all.screened((x, y) -> all.denseTrust(x, y, mixedTrust));
    return once.screened((x, y) -> once.denseTrust(x, y, mixedTrust));
  }

  /** If no sample is trusted, there is nothing better to go by than all of them. */
  private SampleGrid screened(Grid.Formula trust) {
    Grid kept =
        Grid.of(
            values.width,
            values.height,
            (x, y) -> weights.get(x, y) > 0 ? weights.get(x, y) * trust.at(x, y) : 0);
    return Arrays.stream(kept.values).anyMatch(w -> w > 0) ? new SampleGrid(values, kept) : this;
  }

  /** The valid neighbours within a margin of a sample, and how many lie above and below that. */
  private record Votes(List<Offset> agreeing, int above, int below) {}

  private Votes votes(int x, int y, List<Offset> neighbours, double margin) {
    List<Offset> agreeing = new ArrayList<>();
    int above = 0;
    int below = 0;
    for (Offset offset : neighbours) {
      int i = x + offset.dx();
      int j = y + offset.dy();
      boolean inside = i >= 0 && j >= 0 && i < values.width && j < values.height;
      if (inside && (i != x || j != y) && weights.get(i, j) > 0) {
        double difference = values.get(i, j) - values.get(x, y);
        if (Math.abs(difference) <= margin) {
          agreeing.add(offset);
        }
        above += difference > margin ? 1 : 0;
        below += difference < -margin ? 1 : 0;
      }
    }
    return new Votes(agreeing, above, below);
  }

  private double denseTrust(int x, int y, double mixedTrust) {
    Votes votes = votes(x, y, Offset.patch(1), OUTLIER_MARGIN);
    if (Math.min(votes.above, votes.below) >= 2) {
      return votes.agreeing.size() <= 2 ? mixedTrust : 1;
    }
    // A line one sample wide survives, since it has neighbours that agree on opposite sides.
    int leanX = votes.agreeing.stream().mapToInt(Offset::dx).sum();
    int leanY = votes.agreeing.stream().mapToInt(Offset::dy).sum();
    boolean oneSided = votes.agreeing.size() == 2 && leanX * leanX + leanY * leanY >= 2;
    int support = oneSided ? 1 : votes.agreeing.size();
    return support <= 1 && votes.above + votes.below >= 3 + 2 * support ? 0 : 1;
  }

  /** Drops wild samples, and those that nearer ones hide from the camera. */
  private double sparseTrust(Statistics stats, int x, int y, List<Offset> nearest) {
    Votes votes = votes(x, y, nearest, Math.max(OUTLIER_MARGIN, 0.25 * stats.spread));
    boolean alone = votes.agreeing.isEmpty() && votes.above + votes.below >= 6;
    double sign = stats.largerIsNearer ? 1 : -1;
    List<Offset> nearer =
        nearest.stream()
            .filter(
                o ->
                    sign * (values.get(x + o.dx(), y + o.dy()) - values.get(x, y)) > OUTLIER_MARGIN)
            .toList();
    boolean hidden =
        QUADRANTS.stream()
            .allMatch(
                q -> nearer.stream().anyMatch(o -> o.dx() * q.dx() >= 0 && o.dy() * q.dy() >= 0));
    return hidden || (alone && Math.min(votes.above, votes.below) < 2) ? 0 : 1;
  }

  /** From 0 to 1. A sample with little weight is partly a hole. */
  Grid holes() {
    return weights.map(weight -> Math.max(0, 1 - 3 * weight));
  }

  boolean hasHoles() {
    return weights.values.length > 1 && Arrays.stream(holes().values).anyMatch(hole -> hole > 0);
  }

  /** Half the size. */
  SampleGrid pooled() {
    int width = (values.width + 1) / 2;
    int height = (values.height + 1) / 2;
    Grid sums = values.combine(weights, (v, w) -> v * w).resize(width, height, Axis::box);
    Grid cover = weights.resize(width, height, Axis::box);
    return new SampleGrid(
        sums.combine(cover, (sum, w) -> w > 0 ? sum / w : 0), cover.map(w -> Math.min(1, 4 * w)));
  }
}
