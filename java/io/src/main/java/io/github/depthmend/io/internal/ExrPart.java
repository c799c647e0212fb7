package io.github.depthmend.io.internal;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;

/** The header of one part of an OpenEXR file. Most files have one. */
record ExrPart(Header size, List<String> channels) {
  private static final int DEEP = 0x800;
  private static final int MULTI_PART = 0x1000;
  private static final int LAST_COMPRESSION_READ = 7;
  private static final int LONGEST_NAME = 255;
  private static final int MOST_CHANNELS = 1024;

  /** Deflate's, with room for PXR24's dropped byte. */
  private static final int GREATEST_RATIO = 2 * ZlibReader.GREATEST_RATIO;

  static List<ExrPart> readAll(ByteBuffer content) throws FormatException {
    ByteBuffer file = content.duplicate().order(ByteOrder.LITTLE_ENDIAN).position(4);
    int flags = take(file, 4).getInt();
    if ((flags & DEEP) != 0) {
      throw FormatException.unsupported("deep OpenEXR pixels", "flatten it");
    }
    List<ExrPart> parts = new ArrayList<>();
    long leastRawBytes = 0;
    do {
      ExrPart part = read(file);
      parts.add(part);
      leastRawBytes += 2L * part.size.pixels() * part.channels.size();
      Bytes.require(file, file.position(), leastRawBytes / GREATEST_RATIO + 1);
    } while ((flags & MULTI_PART) != 0 && file.get(file.position()) != 0);
    return parts;
  }

  private static ExrPart read(ByteBuffer file) throws FormatException {
    List<String> channels = List.of();
    long width = 0;
    long height = 0;
    for (String name = name(file); !name.isEmpty(); name = name(file)) {
      name(file);
      ByteBuffer value = take(file, take(file, 4).getInt());
      if (name.equals("channels")) {
        channels = channels(value);
      } else if (name.equals("dataWindow")) {
        ByteBuffer box = take(value, 16);
        width = 1L + box.getInt(8) - box.getInt(0);
        height = 1L + box.getInt(12) - box.getInt(4);
      } else if (name.equals("compression") && take(value, 1).get() > LAST_COMPRESSION_READ) {
        throw FormatException.unsupported(
            "DWA or HTJ2K compression", "save it with ZIP or PIZ compression");
      }
    }
    if (channels.isEmpty() || channels.size() > MOST_CHANNELS) {
      throw FormatException.damaged("it lists " + channels.size() + " channels");
    }
    return new ExrPart(Header.of(width, height, Math.min(channels.size(), 3) * 4), channels);
  }

  private static List<String> channels(ByteBuffer list) throws FormatException {
    List<String> names = new ArrayList<>();
    for (String name = name(list); !name.isEmpty(); name = name(list)) {
      ByteBuffer channel = take(list, 16);
      if (channel.getInt(8) != 1 || channel.getInt(12) != 1) {
        throw FormatException.unsupported("subsampled colour", "save it with full channels");
      }
      names.add(name);
    }
    return names;
  }

  private static String name(ByteBuffer file) throws FormatException {
    int start = file.position();
    while (take(file, 1).get() != 0) {
      if (file.position() - start > LONGEST_NAME) {
        throw FormatException.damaged("a name in its header does not end");
      }
    }
    return Bytes.text(file, start, file.position() - start - 1);
  }

  private static ByteBuffer take(ByteBuffer file, int length) throws FormatException {
    ByteBuffer taken = Bytes.slice(file, file.position(), length);
    file.position(file.position() + length);
    return taken;
  }
}
