package io.github.depthmend.internal;

import java.nio.FloatBuffer;

/**
 * A map in packed rows. It covers the whole frame, on a grid that may be coarser than the guide.
 */
public record Plane(int width, int height, FloatBuffer values) {
  /** Takes {@code y * width + x} of the finer grid, and the value there. */
  public interface Visitor {
    void visit(int pixel, float value);
  }

  public float[] toArray() {
    float[] array = new float[width * height];
    values.get(0, array);
    return array;
  }

  /** A copy on the heap, which outlives the back end's next call. */
  public Plane copy() {
    return new Plane(width, height, FloatBuffer.wrap(toArray()));
  }

  /** Visits its bilinear enlargement. */
  public void visitAt(int columns, int rows, Visitor visitor) {
    if (columns == width && rows == height) {
      for (int i = 0; i < columns * rows; i++) {
        visitor.visit(i, values.get(i));
      }
      return;
    }
    double across = (double) width / columns;
    for (int y = 0; y < rows; y++) {
      double down = Math.max(0, (y + 0.5) * height / rows - 0.5);
      int upper = (int) down;
      int lower = Math.min(upper + 1, height - 1);
      for (int x = 0; x < columns; x++) {
        double place = Math.max(0, (x + 0.5) * across - 0.5);
        double top = between(upper, place);
        visitor.visit(
            y * columns + x, (float) (top + (down - upper) * (between(lower, place) - top)));
      }
    }
  }

  private double between(int row, double place) {
    int left = (int) place;
    double first = values.get(row * width + left);
    return first
        + (place - left) * (values.get(row * width + Math.min(left + 1, width - 1)) - first);
  }
}
