package io.github.depthmend.io.internal;

/** PNG's row predictors. A row starts with the byte that names its filter. */
final class PngFilters {
  static final byte UP = 2;

  private PngFilters() {}

  /** Leaves the filtered row in {@code above}. Here neither starts with a filter's byte. */
  static void applyUp(byte[] row, byte[] above) {
    for (int i = 0; i < row.length; i++) {
      above[i] = (byte) (row[i] - above[i]);
    }
  }

  static void undo(byte[] row, byte[] above, int pixelBytes) throws FormatException {
    switch (row[0]) {
      case 0 -> {}
      case 1 -> undoSub(row, pixelBytes);
      case UP -> undoUp(row, above, row.length);
      case 3 -> undoAverage(row, above, pixelBytes);
      case 4 -> undoPaeth(row, above, pixelBytes);
      default -> throw FormatException.damaged("a row has an unknown filter");
    }
  }

  private static void undoSub(byte[] row, int pixelBytes) {
    for (int i = 1 + pixelBytes; i < row.length; i++) {
      row[i] = (byte) (row[i] + row[i - pixelBytes]);
    }
  }

  private static void undoUp(byte[] row, byte[] above, int end) {
    for (int i = 1; i < end; i++) {
      row[i] = (byte) (row[i] + above[i]);
    }
  }

  private static void undoAverage(byte[] row, byte[] above, int pixelBytes) {
    for (int i = 1; i <= pixelBytes; i++) {
      row[i] = (byte) (row[i] + ((above[i] & 0xff) >> 1));
    }
    for (int i = 1 + pixelBytes; i < row.length; i++) {
      row[i] = (byte) (row[i] + (((row[i - pixelBytes] & 0xff) + (above[i] & 0xff)) >> 1));
    }
  }

  private static void undoPaeth(byte[] row, byte[] above, int pixelBytes) {
    undoUp(row, above, 1 + pixelBytes);
    for (int i = 1 + pixelBytes; i < row.length; i++) {
      int left = row[i - pixelBytes] & 0xff;
      int up = above[i] & 0xff;
      int corner = above[i - pixelBytes] & 0xff;
      int leftError = Math.abs(up - corner);
      int upError = Math.abs(left - corner);
      int cornerError = Math.abs(left + up - 2 * corner);
      // Masks choose the least error: on photographs, branches here would be mispredicted.
      int best = left ^ ((left ^ up) & ((upError - leftError) >> 31));
      best ^= (best ^ corner) & ((cornerError - Math.min(leftError, upError)) >> 31);
      row[i] = (byte) (row[i] + best);
    }
  }
}
