package io.github.depthmend.io.internal.points;

import io.github.depthmend.io.internal.ByteOrderMark;
import io.github.depthmend.io.internal.Bytes;
import io.github.depthmend.io.internal.FormatException;
import io.github.depthmend.io.internal.NpyHeader;
import io.github.depthmend.io.internal.NumberType;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Tells a point cloud's format, and reads the x, y and z of its points. */
public final class PointFiles {
  /** Room for the comments that may come before a header. */
  private static final int HEADER_BYTES = 4096;

  private PointFiles() {}

  /**
   * Empty if the file is no point cloud.
   *
   * @param arrays whether an array of three or four columns is one, and not a narrow image
   */
  public static Optional<float[]> read(String name, ByteBuffer file, boolean arrays)
      throws FormatException {
    ByteBuffer first = ByteOrderMark.remove(file.slice(0, Math.min(file.limit(), HEADER_BYTES)));
    String start = Bytes.text(first, 0, first.limit());
    if (start.matches("(?s)ply\\s.*")) {
      return Optional.of(Ply.read(ByteOrderMark.remove(file)));
    } else if (isPcd(start)) {
      return Optional.of(Pcd.read(ByteOrderMark.remove(file)));
    } else if (start.startsWith("\u0093NUMPY")) {
      return arrays ? array(NpyHeader.read(file)) : Optional.empty();
    }
    return name.toLowerCase(Locale.ROOT).endsWith(".bin")
        ? Optional.of(kitti(name, file))
        : Optional.empty();
  }

  private static boolean isPcd(String start) {
    return start.matches("(?s)# ?\\.PCD.*")
        || start
            .lines()
            .map(String::strip)
            .filter(line -> !line.isEmpty() && !line.startsWith("#"))
            .limit(1)
            .anyMatch(line -> line.matches("(?s)(VERSION|FIELDS)\\s.*"));
  }

  private static Optional<float[]> array(NpyHeader header) throws FormatException {
    List<NpyHeader.Axis> axes = header.axes();
    if (axes.size() != 2 || axes.get(1).length() < 3 || axes.get(1).length() > 4) {
      return Optional.empty();
    }
    long bytes = header.type().bytes();
    Column[] columns = new Column[3];
    for (int axis = 0; axis < 3; axis++) {
      long start = header.start() + axis * axes.get(1).stride() * bytes;
      columns[axis] = new Column(header.type(), start, axes.get(0).stride() * bytes);
    }
    return Optional.of(Column.read(header.file(), axes.get(0).length(), columns));
  }

  /** Floats with no header: x, y, z and the reflectance. nuScenes adds the ring. */
  private static float[] kitti(String name, ByteBuffer file) throws FormatException {
    int stride = Float.BYTES * (name.endsWith(".pcd.bin") ? 5 : 4);
    if (file.limit() % stride != 0) {
      throw new FormatException(
          "is no LiDAR scan of %s bytes a point: if it is a depth map, give its raw size and type"
              .formatted(stride));
    }
    Column[] columns = new Column[3];
    for (int axis = 0; axis < 3; axis++) {
      columns[axis] = new Column(NumberType.FLOAT32, (long) axis * Float.BYTES, stride);
    }
    return Column.read(
        file.duplicate().order(ByteOrder.LITTLE_ENDIAN), file.limit() / stride, columns);
  }
}
