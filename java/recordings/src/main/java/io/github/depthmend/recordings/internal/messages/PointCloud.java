package io.github.depthmend.recordings.internal.messages;

import io.github.depthmend.DepthMap;
import io.github.depthmend.Guide;
import io.github.depthmend.recordings.internal.bytes.Bytes;
import io.github.depthmend.recordings.internal.bytes.Cursor;
import io.github.depthmend.recordings.internal.bytes.Malformed;
import io.github.depthmend.recordings.internal.pictures.Picture;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** A PointCloud2, of which only the coordinates are read. */
public final class PointCloud implements Picture {
  /**
   * The bytes of ROS's types of field, by their numbers: whole ones with and without a sign, and
   * then floats.
   */
  private static final int[] SIZES = {0, 1, 1, 2, 2, 4, 4, 4, 8};

  private record Field(long offset, int type) {}

  private final List<Field> axes = new ArrayList<>();
  private final long rows;
  private final long columns;
  private final long pointStep;
  private final long rowStep;
  private final ByteBuffer data;

  public PointCloud(RosMessages message) throws Malformed {
    message.header();
    Cursor in = message.rest();
    rows = in.unsigned32();
    columns = in.unsigned32();
    Map<String, Field> fields = new HashMap<>();
    for (long count = in.unsigned32(); count > 0; count--) {
      fields.put(in.text().toLowerCase(Locale.ROOT), new Field(in.unsigned32(), in.byte8()));
      in.unsigned32();
    }
    ByteOrder order = in.byte8() == 0 ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
    pointStep = in.unsigned32();
    long statedRowStep = in.unsigned32();
    data = in.take(in.unsigned32()).order(order);
    if (pointStep > 1 << 16 || columns > data.limit() || rows > data.limit()) {
      throw new Malformed("it has too few bytes for its points");
    }
    // Drivers that crop a cloud often leave its row step as it was, or at 0.
    rowStep =
        statedRowStep >= columns * pointStep && rows * statedRowStep <= data.limit()
            ? statedRowStep
            : columns * pointStep;
    if (rowStep > data.limit() || rows * rowStep > data.limit()) {
      throw new Malformed("it has too few bytes for its points");
    }
    for (String name : List.of("x", "y", "z")) {
      Field field = fields.get(name);
      if (field == null
          || field.type < 1
          || field.type >= SIZES.length
          || field.offset + SIZES[field.type] > pointStep) {
        throw new Malformed("its points have no valid field " + name);
      }
      axes.add(field);
    }
    Bytes.withinLimit(3 * Float.BYTES * rows * columns);
  }

  /** Without those of no return, which are NaN or at the origin. */
  @Override
  public float[] points() {
    float[] coordinates = new float[(int) (3 * rows * columns)];
    int count = 0;
    for (long point = 0; point < rows * columns; point++) {
      float size = 0;
      for (int axis = 0; axis < 3; axis++) {
        coordinates[count + axis] =
            number(axes.get(axis), point / columns * rowStep + point % columns * pointStep);
        size += Math.abs(coordinates[count + axis]);
      }
      count += size > 0 && Float.isFinite(size) ? 3 : 0;
    }
    return Arrays.copyOf(coordinates, count);
  }

  private float number(Field field, long point) {
    int at = (int) (point + field.offset);
    return switch (field.type) {
      case 1 -> data.get(at);
      case 2 -> Byte.toUnsignedInt(data.get(at));
      case 3 -> data.getShort(at);
      case 4 -> data.getChar(at);
      case 5 -> (float) data.getInt(at);
      case 6 -> (float) Integer.toUnsignedLong(data.getInt(at));
      case 7 -> data.getFloat(at);
      default -> (float) data.getDouble(at);
    };
  }

  @Override
  public int width() {
    return 0;
  }

  @Override
  public int height() {
    return 0;
  }

  @Override
  public DepthMap depth() throws Malformed {
    throw new Malformed("it is a scan, and no depth map");
  }

  @Override
  public Guide guide() throws Malformed {
    throw new Malformed("it is a scan, and no picture");
  }
}
