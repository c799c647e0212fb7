package io.github.depthmend.cli.picture;

import io.github.depthmend.DepthMap;
import io.github.depthmend.MissingValues;
import java.util.Arrays;
import java.util.stream.IntStream;

/** A map to be drawn, with NaN for each hole. */
final class Field {
  private static final int MOST_SORTED = 200_000;

  final int width;
  final int height;
  private final float[] values;

  /** Only values that are not finite are holes. */
  Field(DepthMap map) {
    this(map, MissingValues.standard().withValidRange(-Float.MAX_VALUE, Float.MAX_VALUE));
  }

  Field(DepthMap map, MissingValues rule) {
    width = map.width();
    height = map.height();
    values = map.toFloatArray();
    for (int i = 0; i < values.length; i++) {
      values[i] = rule.isMissing(values[i]) ? Float.NaN : values[i];
    }
    map.confidence()
        .ifPresent(
            confidence -> {
              for (int i = 0; i < values.length; i++) {
                values[i] = confidence.get(i % width, i / width) > 0 ? values[i] : Float.NaN;
              }
            });
  }

  double missingShare() {
    return (double) IntStream.range(0, values.length).filter(i -> Float.isNaN(values[i])).count()
        / values.length;
  }

  /** NaN outside the map too. */
  float get(int x, int y) {
    return x < 0 || y < 0 || x >= width || y >= height ? Float.NaN : values[y * width + x];
  }

  /** A pixel's value, or else a neighbour's: lone samples become dots that can be seen. */
  float getOrNeighbour(int x, int y) {
    float value = get(x, y);
    for (int i = 0; i < 9 && Float.isNaN(value); i++) {
      value = get(x + i % 3 - 1, y + i / 3 - 1);
    }
    return value;
  }

  /** The valid values in rising order; an even selection of them if there are many. */
  float[] sorted() {
    int valid = 0;
    for (float value : values) {
      valid += Float.isNaN(value) ? 0 : 1;
    }
    int step = valid / MOST_SORTED + 1;
    float[] chosen = new float[(valid + step - 1) / step];
    int seen = 0;
    for (float value : values) {
      if (!Float.isNaN(value)) {
        chosen[seen++ / step] = value;
      }
    }
    Arrays.sort(chosen);
    return chosen;
  }
}
