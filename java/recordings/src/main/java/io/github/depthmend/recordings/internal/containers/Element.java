package io.github.depthmend.recordings.internal.containers;

import io.github.depthmend.recordings.internal.bytes.Bytes;
import io.github.depthmend.recordings.internal.bytes.Cursor;
import io.github.depthmend.recordings.internal.bytes.Malformed;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** An element of EBML, on which Matroska is built. Its size is negative if it is not known. */
record Element(int id, long content, long size) {
  static Element at(Bytes file, long at) throws IOException {
    Cursor in = new Cursor(file.read(at, 12));
    long id = marked(in);
    if (in.position() > 4) {
      throw new Malformed("an element has no valid name");
    }
    long marked = marked(in);
    long size = marked - Long.highestOneBit(marked);
    return new Element((int) id, at + in.position(), Long.bitCount(marked + 1) == 1 ? -1 : size);
  }

  /** A number of variable length, with the bit that gives that length. */
  static long marked(Cursor in) throws Malformed {
    long value = in.byte8();
    if (value == 0) {
      throw new Malformed("an element has no valid length");
    }
    for (int more = Long.numberOfLeadingZeros(value) - 56; more > 0; more--) {
      value = value << 8 | in.byte8();
    }
    return value;
  }

  long end() {
    return content + size;
  }

  /** The first child of each name. */
  Map<Integer, Element> fields(Bytes file) throws IOException {
    Map<Integer, Element> fields = new HashMap<>();
    children(file).forEach(child -> fields.putIfAbsent(child.id, child));
    return fields;
  }

  List<Element> children(Bytes file) throws IOException {
    List<Element> children = new ArrayList<>();
    for (long at = content; at < end(); at = children.get(children.size() - 1).end()) {
      Element child = at(file, at);
      if (child.size < 0 || child.end() > end() || children.size() > 4096) {
        throw new Malformed("an element does not fit its parent");
      }
      children.add(child);
    }
    return children;
  }

  ByteBuffer bytes(Bytes file) throws IOException {
    return file.read(content, file.require(content, size));
  }

  long number(Bytes file) throws IOException {
    long value = 0;
    for (ByteBuffer bytes = file.read(content, (int) Math.min(size, 8)); bytes.hasRemaining(); ) {
      value = value << 8 | Byte.toUnsignedInt(bytes.get());
    }
    return value;
  }

  String text(Bytes file) throws IOException {
    return Cursor.text(file.read(content, (int) Math.min(size, 256)));
  }
}
