package io.github.depthmend.recordings.internal.bytes;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/** Expands Apple's LZFSE, in which Record3D stores depth. No kept library for Java does. */
public final class Lzfse {
  private static final int END = 0x24787662;
  private static final int RAW = 0x2d787662;
  private static final int ENTROPY_CODED = 0x32787662;
  private static final int BYTE_CODED = 0x6e787662;
  private static final int MOST_LITERALS = 40_000;

  // How many plain bits follow each symbol of a count of literals, a length and a distance.
  private static final int[] COUNT_BITS = afterSixteenZeros(2, 3, 5, 8);
  private static final int[] LENGTH_BITS = afterSixteenZeros(3, 5, 8, 11);
  private static final int[] DISTANCE_BITS = IntStream.range(0, 64).map(i -> i / 4).toArray();

  private final int limit;
  private byte[] out = new byte[0];
  private int filled;

  private Lzfse(int limit) {
    this.limit = limit;
  }

  private static int[] afterSixteenZeros(int... bits) {
    return IntStream.concat(Arrays.stream(new int[16]), Arrays.stream(bits)).toArray();
  }

  /** Content of more than {@code limit} bytes counts as damage. */
  public static ByteBuffer expand(ByteBuffer stored, int limit) throws Malformed {
    Lzfse content = new Lzfse(limit);
    Cursor in = new Cursor(stored.duplicate().order(ByteOrder.LITTLE_ENDIAN));
    for (int kind = (int) in.unsigned32(); kind != END; kind = (int) in.unsigned32()) {
      long size = in.unsigned32();
      content.reserve(size);
      switch (kind) {
        case RAW -> content.append(in.take(size));
        case ENTROPY_CODED -> content.readEntropyCoded(in);
        case BYTE_CODED -> content.readByteCoded(new Cursor(in.take(in.unsigned32())));
        default -> throw damaged();
      }
      require(content.filled == content.out.length);
    }
    return ByteBuffer.wrap(content.out).order(ByteOrder.LITTLE_ENDIAN);
  }

  private void reserve(long size) throws Malformed {
    require(size <= limit - filled);
    out = Arrays.copyOf(out, filled + (int) size);
  }

  private void append(ByteBuffer literals) throws Malformed {
    int count = literals.remaining();
    require(count <= out.length - filled);
    literals.get(out, filled, count);
    filled += count;
  }

  private void repeat(int length, int distance) throws Malformed {
    require(length == 0 || (distance > 0 && distance <= filled && length <= out.length - filled));
    for (int end = filled + length; filled < end; filled++) {
      out[filled] = out[filled - distance];
    }
  }

  private void readEntropyCoded(Cursor in) throws Malformed {
    long sizes = in.signed64();
    long ofLiterals = in.signed64();
    long ofMatches = in.signed64();
    int[] frequencies = frequencies(in.take((ofMatches & 0xffffffffL) - 32));
    Code counts = new Code(64, frequencies, 0, COUNT_BITS);
    Code lengths = new Code(64, frequencies, 20, LENGTH_BITS);
    Code distances = new Code(256, frequencies, 40, DISTANCE_BITS);
    Code bytes = new Code(1024, frequencies, 104, new int[256]);

    require(field(sizes, 0, 20) <= MOST_LITERALS);
    byte[] literals = new byte[field(sizes, 0, 20)];
    Backwards bits = new Backwards(in.take(field(sizes, 20, 20)), field(sizes, 60, 3));
    int[] states = IntStream.range(0, 4).map(i -> field(ofLiterals, 10 * i, 10)).toArray();
    for (int i = 0; i < literals.length; i++) {
      literals[i] = (byte) bytes.next(bits, states, i % 4);
    }

    bits = new Backwards(in.take(field(ofLiterals, 40, 20)), field(ofLiterals, 60, 3));
    states = IntStream.range(0, 3).map(i -> field(ofMatches, 32 + 10 * i, 10)).toArray();
    int used = 0;
    int distance = 0;
    for (int match = field(sizes, 40, 20); match > 0; match--) {
      int count = counts.next(bits, states, 0);
      int length = lengths.next(bits, states, 1);
      int changed = distances.next(bits, states, 2);
      distance = changed == 0 ? distance : changed;
      require(count <= literals.length - used);
      append(ByteBuffer.wrap(literals, used, count));
      used += count;
      repeat(length, distance);
    }
  }

  private static int field(long packed, int first, int bits) {
    return (int) (packed >>> first) & ((1 << bits) - 1);
  }

  /** The number of ones at the start of each tells how long it is. */
  private static int[] frequencies(ByteBuffer packed) {
    int[] widths = {1, 1, 2, 4, 10};
    int[] least = {0, 2, 4, 8, 24};
    BitSet bits = BitSet.valueOf(packed);
    int[] frequencies = new int[20 + 20 + 64 + 256];
    int at = 0;
    for (int symbol = 0; symbol < frequencies.length; symbol++) {
      int ones = Math.min(4, bits.nextClearBit(at) - at);
      at += Math.min(4, ones + 1);
      frequencies[symbol] = least[ones];
      for (int bit = 0; bit < widths[ones]; bit++) {
        frequencies[symbol] += bits.get(at++) ? 1 << bit : 0;
      }
    }
    return frequencies;
  }

  /** A table of finite-state entropy coding: each state gives a value and the way to the next. */
  private static final class Code {
    private final int[] stateBits;
    private final int[] stateBase;
    private final int[] valueBits;
    private final int[] valueBase;
    private int used;

    Code(int states, int[] frequencies, int first, int[] plainBits) throws Malformed {
      stateBits = new int[states];
      stateBase = new int[states];
      valueBits = new int[states];
      valueBase = new int[states];
      int value = 0;
      for (int symbol = 0; symbol < plainBits.length; symbol++) {
        int frequency = frequencies[first + symbol];
        require(frequency <= states - used);
        for (int rank = frequency; rank < 2 * frequency; rank++, used++) {
          stateBits[used] =
              Integer.numberOfLeadingZeros(rank) - Integer.numberOfLeadingZeros(states);
          stateBase[used] = (rank << stateBits[used]) - states;
          valueBits[used] = plainBits[symbol];
          valueBase[used] = value;
        }
        value += 1 << plainBits[symbol];
      }
    }

    int next(Backwards bits, int[] states, int lane) throws Malformed {
      int state = states[lane];
      require(state < used);
      states[lane] = stateBase[state] + bits.take(stateBits[state]);
      return valueBase[state] + bits.take(valueBits[state]);
    }
  }

  /** Bits from the last one to the first. */
  private static final class Backwards {
    private final ByteBuffer bytes;
    private int left;

    Backwards(ByteBuffer stored, int usedOfLastSeven) {
      bytes =
          ByteBuffer.wrap(Arrays.copyOf(Cursor.toArray(stored), stored.remaining() + 4))
              .order(ByteOrder.LITTLE_ENDIAN);
      left = 8 * stored.remaining() + usedOfLastSeven - 7;
    }

    int take(int count) throws Malformed {
      left -= count;
      require(left >= 0);
      return field(bytes.getInt(left / 8), left % 8, count);
    }
  }

  /** LZVN, which the encoder chooses for small content. */
  private void readByteCoded(Cursor in) throws Malformed {
    int distance = 0;
    for (int code = in.byte8(); code != 0x06; code = in.byte8()) {
      int count = code >> 6;
      int length = (code >> 3 & 7) + 3;
      if (code >= 0xe0) {
        int number = (code & 15) == 0 ? in.byte8() + 16 : code & 15;
        count = code < 0xf0 ? number : 0;
        length = number - count;
      } else if (code >> 5 == 5) {
        int rest = in.unsigned16();
        count = code >> 3 & 3;
        length = ((code & 7) << 2 | (rest & 3)) + 3;
        distance = rest >> 2;
      } else if (code == 0x0e || code == 0x16) {
        length = 0;
      } else if ((code & 7) == 7) {
        distance = in.unsigned16();
      } else if ((code & 7) < 6) {
        distance = (code & 7) << 8 | in.byte8();
      }
      append(in.take(count));
      repeat(length, distance);
    }
  }

  private static void require(boolean sound) throws Malformed {
    if (!sound) {
      throw damaged();
    }
  }

  private static Malformed damaged() {
    return new Malformed("it is no valid LZFSE");
  }
}
