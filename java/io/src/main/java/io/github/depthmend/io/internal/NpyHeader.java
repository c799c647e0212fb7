package io.github.depthmend.io.internal;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What a NumPy file of format version 1 to 3 says of its array.
 *
 * @param file in the array's byte order
 * @param start of the values
 */
public record NpyHeader(
    ByteBuffer file, NumberType type, String shape, List<Axis> axes, int start) {
  private static final int LONGEST = 1 << 16;
  private static final Pattern TYPE = field("descr", "['\"]([<>|=]?)([uifb])(\\d)['\"]");
  private static final Pattern ORDER = field("fortran_order", "(True|False)");
  private static final Pattern SHAPE = field("shape", "\\(([\\d\\s,L]{0,200})\\)");

  /** The stride is in values. */
  public record Axis(long length, long stride) {}

  public static NpyHeader read(ByteBuffer content) throws FormatException {
    ByteBuffer file = content.duplicate().order(ByteOrder.LITTLE_ENDIAN);
    Bytes.require(file, 0, 12);
    int version = file.get(6);
    int textStart = version == 1 ? 10 : 12;
    int textLength = version == 1 ? file.getChar(8) : file.getInt(8);
    if (version < 1 || version > 3 || textLength < 0 || textLength > LONGEST) {
      throw FormatException.damaged("its NPY version or header length is invalid");
    }
    String text = Bytes.text(file, textStart, textLength);
    Matcher order = ORDER.matcher(text);
    Matcher shape = SHAPE.matcher(text);
    if (!order.find() || !shape.find() || !text.contains("descr")) {
      throw FormatException.damaged("its NPY header lacks the type, order or shape");
    }
    Matcher descr = TYPE.matcher(text);
    NumberType type = typeOf(descr);
    file.order(descr.group(1).equals(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    return new NpyHeader(
        file,
        type,
        shape.group(1),
        axes(shape.group(1), order.group(1).equals("True")),
        textStart + textLength);
  }

  private static Pattern field(String key, String value) {
    return Pattern.compile("['\"]" + key + "['\"]\\s*:\\s*" + value);
  }

  private static NumberType typeOf(Matcher descr) throws FormatException {
    FormatException unsupported =
        FormatException.unsupported(
            "a NumPy type other than plain integers or floats", "save it with astype('float32')");
    if (!descr.find()) {
      throw unsupported;
    }
    char kind = descr.group(2).equals("b") ? 'u' : descr.group(2).charAt(0);
    return NumberType.of(kind, Integer.parseInt(descr.group(3))).orElseThrow(() -> unsupported);
  }

  private static List<Axis> axes(String shape, boolean fortran) throws FormatException {
    List<Long> lengths = new ArrayList<>();
    for (Matcher number = Pattern.compile("\\d+").matcher(shape); number.find(); ) {
      if (number.group().length() > 18) {
        throw FormatException.damaged("its shape is absurdly large");
      }
      lengths.add(fortran ? lengths.size() : 0, Long.parseLong(number.group()));
    }
    List<Axis> axes = new ArrayList<>();
    long stride = 1;
    for (long fastestFirst : lengths) {
      axes.add(fortran ? axes.size() : 0, new Axis(fastestFirst, stride));
      stride *= fastestFirst;
    }
    return axes;
  }
}
