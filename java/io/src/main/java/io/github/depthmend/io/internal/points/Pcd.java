package io.github.depthmend.io.internal.points;

import io.github.depthmend.io.internal.Bytes;
import io.github.depthmend.io.internal.FormatException;
import io.github.depthmend.io.internal.NumberType;
import java.nio.BufferOverflowException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The Point Cloud Library's files: in text, binary, or binary and compressed. */
final class Pcd {
  /** Three bytes of LZF give at most 264. */
  private static final int GREATEST_RATIO = 88;

  private static final int MOST_VALUES = 1 << 16;

  private final Map<String, List<String>> header = new HashMap<>();

  private Pcd() {}

  static float[] read(ByteBuffer content) throws FormatException {
    Pcd pcd = new Pcd();
    Lines lines = new Lines(content);
    while (!pcd.header.containsKey("DATA")) {
      List<String> line = lines.next();
      pcd.header.put(line.get(0), line);
    }
    return pcd.points(lines, content.duplicate().order(ByteOrder.LITTLE_ENDIAN));
  }

  private List<String> line(String name) throws FormatException {
    List<String> line = header.get(name);
    if (line == null) {
      throw FormatException.damaged("its PCD header lacks " + name);
    }
    return line;
  }

  private float[] points(Lines lines, ByteBuffer file) throws FormatException {
    List<String> fields = line("FIELDS");
    header.putIfAbsent("COUNT", Collections.nCopies(fields.size(), "1"));
    int[] places = Lines.placesIn(fields);
    long count = Lines.count(line("POINTS"), 1);
    String storage = Lines.word(line("DATA"), 1);
    if (storage.equals("ascii")) {
      for (int axis = 0; axis < 3; axis++) {
        places[axis] = (int) before(places[axis], false);
      }
      return lines.points(count, places);
    }
    // Compressed files hold one field of all points after another.
    boolean compressed = storage.equals("binary_compressed");
    if (!compressed && !storage.equals("binary")) {
      throw FormatException.damaged("its PCD header names no known storage");
    }
    Column[] columns = new Column[3];
    for (int axis = 0; axis < 3; axis++) {
      char kind = Lines.word(line("TYPE"), places[axis]).toLowerCase(Locale.ROOT).charAt(0);
      NumberType type =
          NumberType.of(kind, Lines.count(line("SIZE"), places[axis]))
              .orElseThrow(() -> FormatException.damaged("a coordinate has no known type"));
      long offset = before(places[axis], true);
      columns[axis] =
          compressed
              ? new Column(type, offset * count, type.bytes())
              : new Column(type, lines.position() + offset, before(fields.size(), true));
    }
    return Column.read(compressed ? expand(file, lines.position()) : file, count, columns);
  }

  /** The values, or their bytes, of a point's fields before this place in the header's lines. */
  private long before(int place, boolean bytes) throws FormatException {
    long total = 0;
    for (int i = 1; i < place; i++) {
      total += Lines.count(line("COUNT"), i) * (bytes ? Lines.count(line("SIZE"), i) : 1);
      if (total > MOST_VALUES) {
        throw FormatException.damaged("its points are absurdly large");
      }
    }
    return total;
  }

  /** Raw LZF, which the Java libraries read only inside a framing of their own. */
  private static ByteBuffer expand(ByteBuffer file, int start) throws FormatException {
    Bytes.require(file, start, 8);
    ByteBuffer in = Bytes.slice(file, start + 8L, file.getInt(start));
    int size = file.getInt(start + 4);
    if (size < 0 || size > (long) GREATEST_RATIO * in.limit()) {
      throw FormatException.damaged("its compressed points claim too great a size");
    }
    ByteBuffer out = ByteBuffer.allocate(size).order(ByteOrder.LITTLE_ENDIAN);
    try {
      while (out.hasRemaining()) {
        int control = Byte.toUnsignedInt(in.get());
        int length = control >> 5 == 7 ? 7 + Byte.toUnsignedInt(in.get()) : control >> 5;
        int back = length == 0 ? 0 : ((control & 31) << 8) + Byte.toUnsignedInt(in.get()) + 1;
        for (int left = length == 0 ? control + 1 : length + 2; left > 0; left--) {
          out.put(back == 0 ? in.get() : out.get(out.position() - back));
        }
      }
    } catch (BufferUnderflowException | BufferOverflowException | IndexOutOfBoundsException e) {
      throw FormatException.damaged("its compressed points are inconsistent");
    }
    return out;
  }
}
