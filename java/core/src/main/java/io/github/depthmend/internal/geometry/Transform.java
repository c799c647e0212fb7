package io.github.depthmend.internal.geometry;

/**
 * The numbers of the API's {@code Pose}, in any unit. The arrays must not be changed.
 *
 * @param rotation row by row
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Transform(double[] rotation, double[] translation) {
  public double[] apply(double x, double y, double z) {
    double[] moved = translation.clone();
    for (int row = 0; row < 3; row++) {
      moved[row] += rotation[3 * row] * x + rotation[3 * row + 1] * y + rotation[3 * row + 2] * z;
    }
    return moved;
  }
}
