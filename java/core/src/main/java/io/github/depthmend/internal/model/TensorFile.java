package io.github.depthmend.internal.model;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.zip.CRC32;

/** The container of a model: named, shaped tensors. docs/training.md has the format. */
record TensorFile(int version, String preset, SortedMap<String, Stored> tensors, int checksum) {
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Stored(List<Integer> shape, float[] values) {}

  private static final String MAGIC = "DMNDMODL";
  private static final int NEWEST_VERSION = 2;

  static TensorFile parse(byte[] content) {
    require(
        content.length >= 16 && MAGIC.equals(new String(content, 0, MAGIC.length(), ISO_8859_1)),
        "is not a depthmend model");
    require(content.length <= Networks.MOST_BYTES, "is larger than 16 MiB");
    ByteBuffer bytes = ByteBuffer.wrap(content).order(ByteOrder.LITTLE_ENDIAN);
    int version = bytes.position(MAGIC.length()).getInt();
    require(
        version >= 1 && version <= NEWEST_VERSION,
        "has format version %s, but this depthmend reads versions 1 to %s"
            .formatted(Integer.toUnsignedString(version), NEWEST_VERSION));
    int end = content.length - Integer.BYTES;
    int checksum = bytes.getInt(end);
    CRC32 crc = new CRC32();
    crc.update(content, 0, end);
    require(checksum == (int) crc.getValue(), "is damaged: its checksum does not match");
    try {
      return parseBody(bytes.limit(end), version, checksum);
    } catch (BufferUnderflowException e) {
      throw new IllegalArgumentException("The model is damaged: it ends too soon.", e);
    }
  }

  private static TensorFile parseBody(ByteBuffer bytes, int version, int checksum) {
    TensorFile file = new TensorFile(version, name(bytes), new TreeMap<>(), checksum);
    for (long count = Integer.toUnsignedLong(bytes.getInt()); count > 0; count--) {
      String name = name(bytes);
      require(file.tensors.put(name, tensor(bytes, name)) == null, "has " + name + " twice");
    }
    require(!bytes.hasRemaining(), "is damaged: it goes on after its last tensor");
    return file;
  }

  private static int length(ByteBuffer bytes, int most) {
    int length = bytes.getInt();
    require(length >= 1 && length <= most, "is damaged: a length is out of range");
    return length;
  }

  private static String name(ByteBuffer bytes) {
    byte[] text = new byte[length(bytes, 64)];
    bytes.get(text);
    String name = new String(text, ISO_8859_1);
    require(name.matches("[!-~]+"), "is damaged: a name is not plain text");
    return name;
  }

  private static Stored tensor(ByteBuffer bytes, String name) {
    List<Integer> shape = new ArrayList<>();
    long count = 1;
    for (int axes = length(bytes, 4); axes > 0; axes--) {
      int side = length(bytes, 4096);
      shape.add(side);
      count *= side;
    }
    if (count * Float.BYTES > bytes.remaining()) {
      throw new BufferUnderflowException();
    }
    float[] values = new float[(int) count];
    boolean finite = true;
    for (int i = 0; i < values.length; i++) {
      values[i] = bytes.getFloat();
      finite &= Float.isFinite(values[i]);
    }
    require(finite, "has a value that is not finite in " + name);
    return new Stored(shape, values);
  }

  private static void require(boolean condition, String otherwise) {
    if (!condition) {
      throw new IllegalArgumentException("The model " + otherwise + ".");
    }
  }
}
