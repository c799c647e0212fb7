package io.github.depthmend.cli.view;

import com.google.gson.JsonObject;
import io.github.depthmend.Confidence;
import io.github.depthmend.DepthMap;

/** Every n-th pixel of a map, across and down, with NaN for holes. Nothing is averaged. */
final class Grid {
  interface HoleRule {
    boolean isHole(float value);
  }

  interface Conversion {
    float of(float value);
  }

  /** With fewer valid samples, a map is taken for a projected scan. */
  private static final double SPARSE_SHARE = 0.25;

  private final int width;
  private final int height;
  private final int step;
  private final float[] values;

  private Grid(DepthMap map, int mostPixels) {
    width = map.width();
    height = map.height();
    int every = 1;
    while ((long) count(width, every) * count(height, every) > mostPixels) {
      every++;
    }
    step = every;
    values = new float[columns() * rows()];
  }

  private static int count(int pixels, int step) {
    return (pixels + step - 1) / step;
  }

  /** The values as they are. */
  static Grid of(DepthMap map, int mostPixels) {
    Grid grid = new Grid(map, mostPixels);
    for (int cell = 0; cell < grid.values.length; cell++) {
      grid.values[cell] = map.get(grid.left(cell), grid.top(cell));
    }
    return grid;
  }

  /** A sensor's samples, to 16 significant bits: more would be noise, which does not compress. */
  static Grid ofSamples(DepthMap map, int mostPixels, HoleRule rule) {
    Grid grid = new Grid(map, mostPixels);
    int valid = 0;
    for (int cell = 0; cell < grid.values.length; cell++) {
      grid.values[cell] = sample(map, rule, grid.left(cell), grid.top(cell));
      valid += Float.isNaN(grid.values[cell]) ? 0 : 1;
    }
    if (grid.step > 1 && valid < SPARSE_SHARE * grid.values.length) {
      grid.gatherSkippedSamples(map, rule);
    }
    return grid.map(value -> Float.intBitsToFloat((Float.floatToIntBits(value) + 0x80) & ~0xff));
  }

  /** A scan's few samples would mostly fall between the chosen pixels. */
  private void gatherSkippedSamples(DepthMap map, HoleRule rule) {
    for (int y = 0; y < height; y++) {
      for (int x = 0; x < width; x++) {
        int cell = y / step * columns() + x / step;
        values[cell] = Float.isNaN(values[cell]) ? sample(map, rule, x, y) : values[cell];
      }
    }
  }

  private static float sample(DepthMap map, HoleRule rule, int x, int y) {
    float value = map.get(x, y);
    Confidence confidence = map.confidence().orElse(null);
    return rule.isHole(value) || (confidence != null && !(confidence.get(x, y) > 0))
        ? Float.NaN
        : value;
  }

  private int left(int cell) {
    return cell % columns() * step;
  }

  private int top(int cell) {
    return cell / columns() * step;
  }

  int columns() {
    return count(width, step);
  }

  int rows() {
    return count(height, step);
  }

  /** Converts the values in place. */
  Grid map(Conversion conversion) {
    for (int cell = 0; cell < values.length; cell++) {
      values[cell] = conversion.of(values[cell]);
    }
    return this;
  }

  JsonObject toJson() {
    JsonObject grid = new JsonObject();
    grid.addProperty("width", width);
    grid.addProperty("height", height);
    grid.addProperty("step", step);
    grid.addProperty("values", Packing.floats(values));
    return grid;
  }
}
