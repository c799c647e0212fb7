package io.github.depthmend.internal.geometry;

/** The numbers of the API's {@code Camera}, which describes the methods. */
public record Intrinsics(
    int width, int height, double fx, double fy, double cx, double cy, Lens lens) {
  public Intrinsics scaledTo(int columns, int rows) {
    if (columns == width && rows == height) {
      return this;
    }
    double across = (double) columns / width;
    double down = (double) rows / height;
    return new Intrinsics(
        columns,
        rows,
        across * fx,
        down * fy,
        across * (cx + 0.5) - 0.5,
        down * (cy + 0.5) - 0.5,
        lens);
  }

  public Intrinsics shiftedBy(double x, double y) {
    return new Intrinsics(width, height, fx, fy, cx + x, cy + y, lens);
  }

  public double[] project(double x, double y, double z) {
    double[] pixel = lens.distort(z > 0 ? x / z : Double.NaN, y / z);
    pixel[0] = fx * pixel[0] + cx;
    pixel[1] = fy * pixel[1] + cy;
    return pixel;
  }

  public double[] ray(double column, double row) {
    return lens.undistort((column - cx) / fx, (row - cy) / fy);
  }
}
