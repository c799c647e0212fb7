package io.github.depthmend.io.internal.points;

import io.github.depthmend.io.internal.Bytes;
import io.github.depthmend.io.internal.FormatException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Locale;

/** The lines of a header or of points in text, as words. Blank lines are passed over. */
final class Lines {
  private static final int LONGEST = 1 << 16;

  private final ByteBuffer file;
  private int position;

  Lines(ByteBuffer file) {
    this.file = file;
  }

  /** Just after the last line that was read. */
  int position() {
    return position;
  }

  List<String> next() throws FormatException {
    String line = "";
    while (line.isEmpty()) {
      Bytes.require(file, position, 1);
      int end = position;
      while (end < file.limit() && file.get(end) != '\n') {
        if (++end - position > LONGEST) {
          throw FormatException.damaged("a line of it does not end");
        }
      }
      line = Bytes.text(file, position, end - position).strip();
      position = Math.min(end + 1, file.limit());
    }
    return List.of(line.split("\\s+", -1));
  }

  static String word(List<String> line, int index) throws FormatException {
    if (index >= line.size()) {
      throw FormatException.damaged("a line of it has too few values");
    }
    return line.get(index);
  }

  static long count(List<String> line, int index) throws FormatException {
    String word = word(line, index);
    if (!word.matches("[0-9]{1,9}")) {
      throw FormatException.damaged("its header has no count after " + line.get(0));
    }
    return Long.parseLong(word);
  }

  /** Reads a line for each point. {@code places} are those of x, y and z in a line. */
  float[] points(long count, int[] places) throws FormatException {
    Column.requireCount(count);
    Bytes.require(file, position, 6 * count - 1);
    float[] coordinates = new float[3 * (int) count];
    for (int at = 0; at < coordinates.length; at += 3) {
      List<String> line = next();
      for (int axis = 0; axis < 3; axis++) {
        coordinates[at + axis] = number(word(line, places[axis]));
      }
    }
    return coordinates;
  }

  private static float number(String word) throws FormatException {
    try {
      return Float.parseFloat(word);
    } catch (NumberFormatException e) {
      if (word.toLowerCase(Locale.ROOT).matches("[-+]?(nan|inf).*")) {
        return Float.NaN;
      }
      throw FormatException.damaged("a coordinate is no number with a decimal point");
    }
  }

  /** The places of x, y and z among the names of a point's fields. */
  static int[] placesIn(List<String> names) throws FormatException {
    int[] places = {names.indexOf("x"), names.indexOf("y"), names.indexOf("z")};
    if (places[0] < 0 || places[1] < 0 || places[2] < 0) {
      throw new FormatException("has no points with an x, a y and a z: give a point cloud");
    }
    return places;
  }
}
