package io.github.depthmend.io.internal;

import io.github.depthmend.io.internal.NpyHeader.Axis;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/** NumPy arrays that are images. */
final class NpyDecoder implements Decoder {
  private final ByteBuffer file;
  private final Header header;
  private final RawLayout layout;

  NpyDecoder(ByteBuffer content) throws FormatException {
    NpyHeader array = NpyHeader.read(content);
    NumberType type = array.type();
    file = array.file();
    List<Axis> axes = imageAxes(array);
    Axis rows = axes.get(0);
    Axis columns = axes.get(1);
    Axis planes = axes.get(2);
    int channels = planes.length() == 1 ? 1 : 3;
    header = Header.of(columns.length(), rows.length(), channels * type.decodedBytes());
    int start = array.start();
    Bytes.require(file, start, header.pixels() * planes.length() * type.bytes);
    layout =
        new RawLayout(
            type,
            channels,
            start,
            (int) rows.stride(),
            (int) columns.stride(),
            (int) planes.stride());
  }

  /** Returns rows, columns and channels. Tensors add axes of length 1, and put channels first. */
  private static List<Axis> imageAxes(NpyHeader array) throws FormatException {
    List<Axis> axes = new ArrayList<>(array.axes());
    while (axes.size() > 3 && axes.get(0).length() == 1) {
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
              .formatted(array.shape()));
    }
    return axes;
  }

  private static boolean isChannelCount(Axis axis) {
    return axis.length() == 1 || axis.length() == 3 || axis.length() == 4;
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
