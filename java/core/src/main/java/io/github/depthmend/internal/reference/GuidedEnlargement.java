package io.github.depthmend.internal.reference;

import io.github.depthmend.internal.reference.Fitted.Constant;

/**
 * A level's start: critical pixels lean to those of their coarser pixels that have their colour.
 */
final class GuidedEnlargement {
  private GuidedEnlargement() {}

  static Grid of(Grid coarse, Colors coarseColors, Colors colors, Grid critical, Level level) {
    Axis across = Axis.linear(coarse.width, level.width());
    Axis down = Axis.linear(coarse.height, level.height());
    Grid blind = coarse.resample(across, down);
    Grid totals = blind.map(unused -> 1e-30);
    Grid corrections = blind.map(unused -> 0);
    double lumaSigma = level.constant(Constant.PICK_LUMA);
    double chromaSigma = level.constant(Constant.PICK_CHROMA);
    double floor = level.constant(Constant.PICK_FLOOR);
    double bandwidth = level.constant(Constant.PICK_BANDWIDTH);
    for (int pixel = 0; pixel < blind.values.length; pixel++) {
      int i = pixel;
      down.forEachTap(
          i / blind.width,
          (row, rowShare) ->
              across.forEachTap(
                  i % blind.width,
                  (column, columnShare) -> {
                    int parent = row * coarse.width + column;
                    double offset = coarse.values[parent] - blind.values[i];
                    double weight =
                        rowShare
                            * columnShare
                            * (floor
                                + colors.likeness(i, coarseColors, parent, lumaSigma, chromaSigma))
                            * Bell.ofSquare(offset * offset / (bandwidth * bandwidth));
                    totals.values[i] += weight;
                    corrections.values[i] += weight * offset;
                  }));
    }
    return Grid.ofIndex(
        blind.width,
        blind.height,
        i -> blind.values[i] + critical.values[i] * corrections.values[i] / totals.values[i]);
  }
}
