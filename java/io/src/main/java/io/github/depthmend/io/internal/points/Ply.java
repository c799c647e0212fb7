package io.github.depthmend.io.internal.points;

import io.github.depthmend.io.internal.FormatException;
import io.github.depthmend.io.internal.NumberType;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;

/** The vertices of a PLY file, in text or in either byte order. */
final class Ply {
  private record Element(String name, long count, List<String> names, List<String> types) {
    long offsetOf(int property) throws FormatException {
      long bytes = 0;
      for (String type : types.subList(0, property)) {
        bytes += typeOf(type).bytes();
      }
      return bytes;
    }
  }

  private Ply() {}

  static float[] read(ByteBuffer content) throws FormatException {
    Lines lines = new Lines(content);
    String format = "";
    List<Element> elements = new ArrayList<>();
    for (List<String> line = lines.next(); !line.get(0).equals("end_header"); line = lines.next()) {
      if (line.get(0).equals("format")) {
        format = Lines.word(line, 1);
      } else if (line.get(0).equals("element")) {
        elements.add(
            new Element(
                Lines.word(line, 1), Lines.count(line, 2), new ArrayList<>(), new ArrayList<>()));
      } else if (line.get(0).equals("property") && !elements.isEmpty()) {
        elements.get(elements.size() - 1).types.add(Lines.word(line, 1));
        elements.get(elements.size() - 1).names.add(line.get(line.size() - 1));
      }
    }
    if (!format.matches("ascii|binary_(little|big)_endian")) {
      throw FormatException.damaged("its PLY header names no known format");
    }
    boolean text = format.equals("ascii");
    long start = lines.position();
    for (Element element : elements) {
      if (element.name.equals("vertex")) {
        int[] places = Lines.placesIn(element.names);
        long stride = element.offsetOf(element.types.size());
        if (text) {
          return lines.points(element.count, places);
        }
        Column[] columns = new Column[3];
        for (int axis = 0; axis < 3; axis++) {
          NumberType type = typeOf(element.types.get(places[axis]));
          columns[axis] = new Column(type, start + element.offsetOf(places[axis]), stride);
        }
        ByteOrder order = format.contains("big") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
        return Column.read(content.duplicate().order(order), element.count, columns);
      }
      for (long skipped = 0; text && skipped < element.count; skipped++) {
        lines.next();
      }
      start +=
          text || element.count == 0 ? 0 : element.count * element.offsetOf(element.types.size());
    }
    throw new FormatException("has no vertices: give a point cloud");
  }

  private static NumberType typeOf(String name) throws FormatException {
    return switch (name) {
      case "char", "int8" -> NumberType.INT8;
      case "uchar", "uint8" -> NumberType.UINT8;
      case "short", "int16" -> NumberType.INT16;
      case "ushort", "uint16" -> NumberType.UINT16;
      case "int", "int32" -> NumberType.INT32;
      case "uint", "uint32" -> NumberType.UINT32;
      case "float", "float32" -> NumberType.FLOAT32;
      case "double", "float64" -> NumberType.FLOAT64;
      default ->
          throw FormatException.unsupported(
              "a list or an unknown type in or before its vertices", "save the points alone");
    };
  }
}
