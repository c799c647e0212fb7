package io.github.depthmend.internal.reference.common;

import io.github.depthmend.internal.Plane;
import java.nio.FloatBuffer;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;

/** An image of doubles, in packed rows. */
public final class Grid {
  /** A value for each pixel. */
  @FunctionalInterface
  public interface Formula {
    double at(int x, int y);
  }

  public final int width;
  public final int height;
  public final double[] values;

  /** All zeros. */
  public Grid(int width, int height) {
    this.width = width;
    this.height = height;
    this.values = new double[width * height];
  }

  public static Grid of(int width, int height, Formula formula) {
    return ofIndex(width, height, i -> formula.at(i % width, i / width));
  }

  /** The formula takes {@code y * width + x}. */
  public static Grid ofIndex(int width, int height, IntToDoubleFunction formula) {
    Grid grid = new Grid(width, height);
    for (int i = 0; i < grid.values.length; i++) {
      grid.values[i] = formula.applyAsDouble(i);
    }
    return grid;
  }

  public double get(int x, int y) {
    return values[y * width + x];
  }

  /** Repeats the border. */
  public double getClamped(int x, int y) {
    return get(Math.max(0, Math.min(width - 1, x)), Math.max(0, Math.min(height - 1, y)));
  }

  /** Bilinear, with the border repeated. */
  public double interpolate(double x, double y) {
    double column = Math.max(0, Math.min(width - 1, x));
    double row = Math.max(0, Math.min(height - 1, y));
    int left = (int) column;
    int top = (int) row;
    double upper = get(left, top) + (column - left) * step(left, top, 1, 0);
    int next = Math.min(top + 1, height - 1);
    double lower = get(left, next) + (column - left) * step(left, next, 1, 0);
    return upper + (row - top) * (lower - upper);
  }

  /** The value at an offset less the pixel's own, with the border repeated. */
  public double step(int x, int y, int dx, int dy) {
    return getClamped(x + dx, y + dy) - get(x, y);
  }

  /** A new grid of this size. The formula takes {@code y * width + x}. */
  public Grid withEach(IntToDoubleFunction formula) {
    return ofIndex(width, height, formula);
  }

  public Grid map(DoubleUnaryOperator function) {
    return ofIndex(width, height, i -> function.applyAsDouble(values[i]));
  }

  public Grid combine(Grid other, DoubleBinaryOperator function) {
    return ofIndex(width, height, i -> function.applyAsDouble(values[i], other.values[i]));
  }

  public boolean hasSize(int otherWidth, int otherHeight) {
    return width == otherWidth && height == otherHeight;
  }

  public Grid resample(Axis across, Axis down) {
    Grid rows = of(width, down.to(), (x, y) -> down.mix(y, row -> get(x, row)));
    return of(across.to(), down.to(), (x, y) -> across.mix(x, column -> rows.get(column, y)));
  }

  /** Resamples both axes alike, as in {@code grid.resize(width, height, Axis::cubic)}. */
  public Grid resize(int newWidth, int newHeight, Axis.Kind kind) {
    return resample(kind.between(width, newWidth), kind.between(height, newHeight));
  }

  /** Bilinear. */
  public Grid enlargedTo(Grid other) {
    return hasSize(other.width, other.height)
        ? this
        : resize(other.width, other.height, Axis::linear);
  }

  public Plane toPlane() {
    return new Plane(width, height, toBuffer());
  }

  public FloatBuffer toBuffer() {
    return FloatBuffer.wrap(toFloats());
  }

  public float[] toFloats() {
    float[] floats = new float[values.length];
    for (int i = 0; i < values.length; i++) {
      floats[i] = (float) values[i];
    }
    return floats;
  }
}
