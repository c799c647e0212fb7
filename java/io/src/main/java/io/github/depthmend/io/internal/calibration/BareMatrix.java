package io.github.depthmend.io.internal.calibration;

import io.github.depthmend.io.internal.FormatException;

/** A file of numbers alone, as ScanNet, 7-Scenes and NumPy have: a camera's matrix, or a pose. */
final class BareMatrix {
  /** Where {@link Documents} puts the numbers. */
  static final String KEY = "matrix";

  private BareMatrix() {}

  static void read(Document document, Parts parts) throws FormatException {
    Fields fields = document.fields();
    double[] m = fields.numbers(KEY);
    String name = document.name();
    // No entry of a rotation is above 1, and no focal length in pixels near it.
    if (Math.abs(m[0]) > 1.5) {
      parts.add(
          Device.of(
              document.stem(),
              Role.namedIn(name),
              Intrinsics.withoutSize(Intrinsics.pinhole(fields, KEY, 1, 1))));
    } else if (m.length == 9) {
      throw new FormatException(
          "holds a rotation alone, or a camera's matrix that is not in pixels: give a camera's"
              + " matrix in pixels, or a pose of 3 x 4 or 4 x 4");
    } else if (name.matches("(?i)extrinsics?_(depth|colou?r)\\..*")) {
      parts.setMount(Role.namedIn(name), fields.pose(KEY));
    } else {
      PoseFiles.add(name, fields.pose(KEY), parts);
    }
  }
}
