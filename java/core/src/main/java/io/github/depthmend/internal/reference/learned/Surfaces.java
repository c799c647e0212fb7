package io.github.depthmend.internal.reference.learned;

import static io.github.depthmend.internal.model.Networks.FITS;
import static io.github.depthmend.internal.reference.common.Limits.limited;

import io.github.depthmend.internal.model.Networks;
import io.github.depthmend.internal.reference.common.Grid;
import io.github.depthmend.internal.reference.common.Limits;
import io.github.depthmend.internal.reference.common.Offset;
import io.github.depthmend.internal.reference.learned.LinkedFit.Candidate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/** The surface pass; docs/method.md gives the equations. */
final class Surfaces {
  /** For each cell of the way. Rows are swept twice, so they fade sooner. */
  private static final double[] DECAYS = {0.9, 0.3, 0.08, 0};

  private static final double ROWS_DECAY = 1.4;
  private static final double HOLE_WEIGHT = 0.02;

  /** What each cell offers to the pixels around it. */
  private record Proposals(Candidate plane, Grid say, Grid tolerance, Grid boundChange) {}

  private final Cells cells;
  private final Grid levels;
  private final double[] conditions;
  private final Runnable checkpoint;
  private final Proposals proposals;

  /** The checkpoint is called now and then, and may throw. */
  Surfaces(
      Networks.Surfaces model,
      Cells cells,
      List<Grid> features,
      double[] conditions,
      Runnable checkpoint) {
    this.cells = cells;
    this.conditions = conditions;
    this.checkpoint = checkpoint;
    levels = cells.levels();
    List<Grid> decided = predict(model.links(), features);
    Grid logWeight = decided.get(2 * FITS).map(v -> limited(v + 3, 7) - 3);
    Grid weights = cells.measured.combine(logWeight, (m, w) -> (m + HOLE_WEIGHT) * Math.exp(w));
    List<Candidate> candidates = new ArrayList<>();
    List<Candidate> quadrics = new ArrayList<>();
    Grid support = weights;
    for (int k = 0; k < FITS; k++) {
      boolean curved = model.degree() > 1 && (k == 1 || k == 2);
      Grid across = links(decided.get(k), ROWS_DECAY * DECAYS[k]);
      Grid down = links(decided.get(FITS + k), DECAYS[k]);
      LinkedFit fit = new LinkedFit(levels, weights, across, down, curved ? 2 : 1);
      candidates.add(fit.plane());
      if (curved) {
        quadrics.add(fit.quadric());
      }
      support = fit.totalWeight();
      checkpoint.run();
    }
    candidates.addAll(quadrics);
    List<Grid> seen = new ArrayList<>(features);
    candidates.forEach(candidate -> seen.add(Cells.soft(candidate.way().map(v -> 2 * v))));
    for (int k = 1; k < 2 * FITS; k += 2) {
      seen.add(decided.get(k).map(v -> limited(v, 6) / 3));
    }
    seen.add(logWeight.map(v -> v / 3));
    seen.add(Cells.soft(support.combine(logWeight, (s, w) -> s / Math.exp(w))).map(v -> v / 4));
    proposals = propose(candidates, predict(model.choice(), seen));
  }

  /** Each pixel goes {@code share} of its way to the planes of the nine cells around it. */
  Estimate applyTo(Estimate estimate, double share) {
    Grid fine = cells.pixelLevels();
    Grid depth = new Grid(fine.width, fine.height);
    Grid bound = new Grid(fine.width, fine.height);
    List<Offset> around = Offset.patch(1);
    Candidate plane = proposals.plane;
    for (int i = 0; i < fine.values.length; i++) {
      int x = i % fine.width;
      int y = i / fine.width;
      double total = 1;
      double way = 0;
      double boundChange = 0;
      for (Offset offset : around) {
        int column = x / Cells.SIDE + offset.dx();
        int row = y / Cells.SIDE + offset.dy();
        if (column < 0 || row < 0 || column >= cells.width || row >= cells.height) {
          continue;
        }
        double dx = Cells.place(x) - offset.dx();
        double dy = Cells.place(y) - offset.dy();
        double change =
            levels.get(column, row)
                + plane.way().get(column, row)
                + plane.across().get(column, row) * dx
                + plane.down().get(column, row) * dy
                - fine.values[i];
        double distance = change / proposals.tolerance.get(column, row);
        double near = 1 / (1 + distance * distance);
        double weight =
            proposals.say.get(column, row) * spline(dx) * spline(dy) * near * near * near;
        total += weight;
        way += weight * change;
        boundChange += weight * proposals.boundChange.get(column, row);
      }
      depth.values[i] = cells.moved(estimate.depth().values[i], share * way / total);
      bound.values[i] = estimate.logBound().values[i] + share * boundChange / total;
    }
    return estimate.movedTo(depth, bound);
  }

  private List<Grid> predict(Networks.UNet network, List<Grid> features) {
    float[][] outputs =
        new Network(network, conditions, tensor -> checkpoint.run())
            .run(cells.packed(features))
            .channels();
    return Arrays.stream(outputs).map(channel -> levels.withEach(i -> channel[i])).toList();
  }

  private static Grid links(Grid openness, double decay) {
    return openness.map(v -> Math.exp(-decay) / (1 + Limits.limitedExp(-2 * v)));
  }

  private Proposals propose(List<Candidate> candidates, List<Grid> outputs) {
    int count = candidates.size();
    List<Grid> shares =
        outputs.subList(0, count).stream().map(o -> o.map(v -> Math.exp(limited(v, 8)))).toList();
    Function<Function<Candidate, Grid>, Grid> mixed =
        term ->
            levels.withEach(
                i -> {
                  double sum = 0;
                  double total = 0;
                  for (int k = 0; k < count; k++) {
                    sum += shares.get(k).values[i] * term.apply(candidates.get(k)).values[i];
                    total += shares.get(k).values[i];
                  }
                  return limited(sum / total, 1e9);
                });
    Grid way = mixed.apply(Candidate::way);
    // In a hole, the estimate is no evidence against a plane that is far from it.
    Grid leniency = way.combine(cells.measured, (w, share) -> 1 + (1 - share) * Math.abs(w) / 4);
    return new Proposals(
        new Candidate(way, mixed.apply(Candidate::across), mixed.apply(Candidate::down)),
        outputs.get(count).map(v -> Math.exp(limited(2 * v, 8))),
        outputs
            .get(count + 1)
            .combine(leniency, (v, more) -> Math.exp(limited(v - 3, 5) + 3) * more),
        outputs.get(count + 2).map(v -> limited(v, 16)));
  }

  /** The quadratic B-spline. */
  private static double spline(double distance) {
    double size = Math.abs(distance);
    return size < 0.5 ? 0.75 - size * size : (1.5 - size) * (1.5 - size) / 2;
  }
}
