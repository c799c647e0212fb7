package io.github.depthmend.io.internal;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** NumPy arrays, format versions 1 to 3. */
final class NpyDecoder implements Decoder {
  private static final int LONGEST_HEADER = 1 << 16;
  private static final Pattern TYPE = field("descr", "['\"]([<>|=]?)([uifb])(\\d)['\"]");
  private static final Pattern ORDER = field("fortran_order", "(True|False)");
  private static final Pattern SHAPE = field("shape", "\\(([\\d\\s,L]{0,200})\\)");

  private final ByteBuffer file;
  private final Header header;
  private final RawLayout layout;

  private record Axis(long length, long stride) {}

  NpyDecoder(ByteBuffer content) throws FormatException {
    file = content.duplicate().order(ByteOrder.LITTLE_ENDIAN);
    Bytes.require(file, 0, 12);
    int version = file.get(6);
    int textStart = version == 1 ? 10 : 12;
    int textLength = version == 1 ? file.getChar(8) : file.getInt(8);
    if (version < 1 || version > 3 || textLength < 0 || textLength > LONGEST_HEADER) {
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

    List<Axis> axes = imageAxes(shape.group(1), order.group(1).equals("True"));
    Axis rows = axes.get(0);
    Axis columns = axes.get(1);
    Axis planes = axes.get(2);
    int channels = planes.length == 1 ? 1 : 3;
    header = Header.of(columns.length, rows.length, channels * type.decodedBytes());
    int start = textStart + textLength;
    Bytes.require(file, start, header.pixels() * planes.length * type.bytes);
    layout =
        new RawLayout(
            type, channels, start, (int) rows.stride, (int) columns.stride, (int) planes.stride);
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

  /** Returns rows, columns and channels. Tensors add axes of length 1, and put channels first. */
  private static List<Axis> imageAxes(String shape, boolean fortran) throws FormatException {
    List<Axis> axes = axes(shape, fortran);
    while (axes.size() > 3 && axes.get(0).length == 1) {
      axes.remove(0);
    }
    if (axes.size() == 2) {
      axes.add(new Axis(1, 0));
    }
    if (axes.size() == 3 && !isChannelCount(axes.get(2)) && isChannelCount(axes.get(0))) {
      axes.add(axes.remove(0));
    }
    if (axes.size() != 3 || !isChannelCount(axes.get(2))) {
      throw new FormatException(
          "holds an array of shape (%s), which is no image: save one frame as H x W or H x W x 3"
              .formatted(shape));
    }
    return axes;
  }

  private static boolean isChannelCount(Axis axis) {
    return axis.length == 1 || axis.length == 3 || axis.length == 4;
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

  @Override
  public Header header() {
    return header;
  }

  @Override
  public Pixels decode() {
    return layout.read(file, header);
  }
}
