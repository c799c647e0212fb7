package io.github.depthmend.io.internal;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.SortedSet;
import java.util.TreeSet;

/** The integer fields of one directory of a TIFF, a BigTIFF or an EXIF block. */
final class TiffDirectory {
  static final int ORIENTATION = 274;

  private static final char LONG = 4;

  private final ByteBuffer file;
  private final int offsetBytes;
  private final int end;
  private final Map<Integer, Integer> entries = new HashMap<>();

  private TiffDirectory(ByteBuffer file, long pointer) throws FormatException {
    this.file = file;
    offsetBytes = offsetBytes(file);
    long start = unsigned(pointer, offsetBytes);
    int countBytes = offsetBytes == 8 ? 8 : 2;
    int entryBytes = 4 + 2 * offsetBytes;
    long count = unsigned(start, countBytes);
    if (count < 1 || count > 0xffff) {
      throw FormatException.damaged("its TIFF directory is invalid");
    }
    Bytes.require(file, start + countBytes, count * entryBytes);
    end = (int) (start + countBytes + count * entryBytes);
    for (int at = (int) start + countBytes; at < end; at += entryBytes) {
      entries.putIfAbsent((int) file.getChar(at), at);
    }
  }

  static TiffDirectory first(ByteBuffer content) throws FormatException {
    Bytes.require(content, 0, 8);
    ByteBuffer file = content.duplicate();
    file.order(file.get(0) == 'I' ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
    return new TiffDirectory(file, offsetBytes(file));
  }

  private static int offsetBytes(ByteBuffer file) {
    return file.getShort(2) == 43 ? 8 : 4;
  }

  boolean hasNext() throws FormatException {
    return unsigned(end, offsetBytes) != 0;
  }

  TiffDirectory next() throws FormatException {
    return new TiffDirectory(file, end);
  }

  /** Damaged metadata are no reason to refuse a picture, so they count as upright. */
  static long exifOrientation(ByteBuffer exif) {
    try {
      return first(exif).get(ORIENTATION, 1);
    } catch (FormatException unreadable) {
      return 1;
    }
  }

  /** Returns the whole file, in its own byte order. */
  ByteBuffer file() {
    return file;
  }

  boolean has(int tag) {
    return entries.containsKey(tag);
  }

  long get(int tag, long fallback) throws FormatException {
    return has(tag) ? element(tag, 0) : fallback;
  }

  long element(int tag, int index) throws FormatException {
    Integer entry = entries.get(tag);
    long count = entry == null ? 0 : unsigned(entry + 4L, offsetBytes);
    if (entry == null || index >= count || count > file.limit()) {
      throw FormatException.damaged("its TIFF field " + tag + " is missing or incomplete");
    }
    int bytes =
        switch (file.getShort(entry + 2)) {
          case 1, 6 -> 1;
          case 3, 8 -> 2;
          case 4, 9 -> 4;
          case 16, 17 -> 8;
          default -> throw FormatException.damaged("its TIFF field " + tag + " is no integer");
        };
    long inline = entry + 4L + offsetBytes;
    long start = count * bytes <= offsetBytes ? inline : unsigned(inline, offsetBytes);
    return unsigned(start + (long) index * bytes, bytes);
  }

  /** Empty if the field is absent, or is not text. */
  String text(int tag) throws FormatException {
    Integer entry = entries.get(tag);
    if (entry == null || file.getShort(entry + 2) != 2) {
      return "";
    }
    long count = unsigned(entry + 4L, offsetBytes);
    long inline = entry + 4L + offsetBytes;
    long start = count <= offsetBytes ? inline : unsigned(inline, offsetBytes);
    return Bytes.text(file, start, (int) Math.max(0, Math.min(count, 64)))
        .replace('\0', ' ')
        .strip();
  }

  /** A copy of the file with this directory alone, in which an empty array removes a field. */
  ByteBuffer withFields(Map<Integer, long[]> changes) {
    SortedSet<Integer> tags = new TreeSet<>(entries.keySet());
    changes.forEach((tag, values) -> tags.add(tag));
    tags.removeIf(tag -> changes.containsKey(tag) && changes.get(tag).length == 0);
    int entryBytes = 4 + 2 * offsetBytes;
    int start = file.limit() + file.limit() % 2;
    int values = start + 16 + tags.size() * entryBytes;
    int size = values + changes.values().stream().mapToInt(each -> 4 * each.length).sum();
    ByteBuffer copy = ByteBuffer.allocate(size).order(file.order()).put(0, file, 0, file.limit());
    putOffset(copy.position(offsetBytes), start);
    if (offsetBytes == 8) {
      copy.position(start).putLong(tags.size());
    } else {
      copy.position(start).putChar((char) tags.size());
    }
    for (int tag : tags) {
      int entry = copy.position();
      long[] changed = changes.get(tag);
      if (changed == null) {
        copy.put(entry, file, Objects.requireNonNull(entries.get(tag)), entryBytes);
      } else {
        putOffset(copy.putChar((char) tag).putChar(LONG), changed.length);
        if (4 * changed.length > offsetBytes) {
          putOffset(copy, values);
          copy.position(values);
          values += 4 * changed.length;
        }
        for (long value : changed) {
          copy.putInt((int) value);
        }
      }
      copy.position(entry + entryBytes);
    }
    return copy.clear();
  }

  private void putOffset(ByteBuffer target, int value) {
    if (offsetBytes == 8) {
      target.putLong(value);
    } else {
      target.putInt(value);
    }
  }

  private long unsigned(long at, int bytes) throws FormatException {
    Bytes.require(file, at, bytes);
    return switch (bytes) {
      case 1 -> Byte.toUnsignedLong(file.get((int) at));
      case 2 -> file.getChar((int) at);
      case 4 -> Integer.toUnsignedLong(file.getInt((int) at));
      default -> file.getLong((int) at);
    };
  }
}
