package io.github.depthmend.io.internal;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.zip.Adler32;

/**
 * Makes a zlib stream (RFC 1950 and 1951) whose only matches are runs of one pixel. Filtered depth
 * repeats little else, and the search for more makes the JDK's Deflater over twice as slow even at
 * its lowest level. zlib's own mode for runs cannot be reached from Java, and knows only pixels of
 * one byte.
 */
final class RunDeflater {
  private static final int END_OF_BLOCK = 256;
  private static final int SYMBOLS = 286;
  private static final int SHORTEST_MATCH = 3;
  private static final int LONGEST_MATCH = 258;

  /** In bytes. Shorter runs cost as little as literals, which are quicker to write. */
  private static final int SHORTEST_RUN = 16;

  /** The zlib header, a block's own, its last bits, the checksum, and one long's overhang. */
  private static final int MOST_OVERHEAD = 256;

  private final int pixelBytes;
  private final Adler32 checksum = new Adler32();
  private final ByteBuffer output;

  /** The start and the end of each run of a block. */
  private final int[] runs;

  /** Where the whole bytes of the output end, and the bits that follow them. */
  private int written;

  private long bits;
  private int bitCount;

  /** A pixel has 1 byte or 2. */
  RunDeflater(int pixelBytes, int largestBlock) {
    this.pixelBytes = pixelBytes;
    runs = new int[2 * (largestBlock / SHORTEST_RUN + 1)];
    output = ByteBuffer.allocate(2 * largestBlock + MOST_OVERHEAD).order(ByteOrder.LITTLE_ENDIAN);
    put(0x0178, 16);
  }

  /** Returns the next part of the stream, which the next call overwrites. */
  ByteBuffer deflate(byte[] block, int length, boolean last) {
    checksum.update(block, 0, length);
    int entries = findRuns(block, length);
    HuffmanCode code = new HuffmanCode(countSymbols(block, entries));
    putHeader(code, last);
    for (int entry = 0, at = 0; entry < entries; entry += 2) {
      putLiterals(code, block, at, runs[entry]);
      at = runs[entry + 1];
      putRun(code, at - runs[entry]);
    }
    put(code.codes[END_OF_BLOCK], code.lengths[END_OF_BLOCK]);
    if (last) {
      put(0, -bitCount & 7);
      put(Integer.toUnsignedLong(Integer.reverseBytes((int) checksum.getValue())), Integer.SIZE);
    }
    ByteBuffer part = output.slice(0, written);
    written = 0;
    return part;
  }

  /** Returns how much of {@link #runs} it has filled. The last run is an empty one at the end. */
  private int findRuns(byte[] block, int length) {
    ByteBuffer words = ByteBuffer.wrap(block).order(ByteOrder.LITTLE_ENDIAN);
    int entries = 0;
    int start = pixelBytes;
    for (int at = start; at <= length - Long.BYTES; at += Long.BYTES) {
      long changes = words.getLong(at) ^ words.getLong(at - pixelBytes);
      int end = at + (Long.numberOfTrailingZeros(changes) >> 3);
      // Masks keep a run, and move its start: in noise, branches here would be mispredicted.
      int broken = (int) ((changes | -changes) >> 63);
      runs[entries] = start;
      runs[entries + 1] = end;
      entries += 2 & broken & ((SHORTEST_RUN - 1 - (end - start)) >> 31);
      start ^= (start ^ (at + Long.BYTES - (Long.numberOfLeadingZeros(changes) >> 3))) & broken;
    }
    int end = length - (length - pixelBytes) % Long.BYTES;
    if (end - start >= SHORTEST_RUN) {
      runs[entries++] = start;
      runs[entries++] = end;
    }
    runs[entries++] = length;
    runs[entries++] = length;
    return entries;
  }

  private int[] countSymbols(byte[] block, int entries) {
    int[] counts = new int[SYMBOLS];
    int[] oddCounts = new int[SYMBOLS];
    for (int entry = 0, at = 0; entry < entries; entry += 2) {
      countLiterals(block, at, runs[entry], counts, oddCounts);
      at = runs[entry + 1];
      for (int left = at - runs[entry]; left > 0; left -= firstMatch(left)) {
        counts[symbolOf(firstMatch(left))]++;
      }
    }
    for (int symbol = 0; symbol < END_OF_BLOCK; symbol++) {
      counts[symbol] += oddCounts[symbol];
    }
    counts[END_OF_BLOCK] = 1;
    return counts;
  }

  /** In two tables, since most bytes are 0 and each increment of one count waits for the last. */
  private static void countLiterals(byte[] block, int start, int end, int[] even, int[] odd) {
    int at = start;
    while (end - at >= 2) {
      even[block[at++] & 0xff]++;
      odd[block[at++] & 0xff]++;
    }
    if (at < end) {
      even[block[at] & 0xff]++;
    }
  }

  /** The length of a run's first match, which leaves nothing or enough for another. */
  private static int firstMatch(int run) {
    return run <= LONGEST_MATCH ? run : Math.min(LONGEST_MATCH, run - SHORTEST_MATCH);
  }

  private static int extraBitsOf(int match) {
    return match == LONGEST_MATCH
        ? 0
        : Math.max(0, 29 - Integer.numberOfLeadingZeros(match - SHORTEST_MATCH));
  }

  private static int symbolOf(int match) {
    int extra = extraBitsOf(match);
    return match == LONGEST_MATCH
        ? SYMBOLS - 1
        : END_OF_BLOCK + 1 + 4 * extra + ((match - SHORTEST_MATCH) >> extra);
  }

  /** Each code's length is spelt in four plain bits, and the distances 1 and 2 have a bit each. */
  private void putHeader(HuffmanCode code, boolean last) {
    put(last ? 0b101 : 0b100, 3);
    put(SYMBOLS - 257, 5);
    put(2 - 1, 5);
    put(19 - 4, 4);
    for (int lengthSymbol = 0; lengthSymbol < 19; lengthSymbol++) {
      // The first three stand for repeats.
      put(lengthSymbol < 3 ? 0 : 4, 3);
    }
    for (int symbol = 0; symbol < SYMBOLS + 2; symbol++) {
      put(Integer.reverse(symbol < SYMBOLS ? code.lengths[symbol] : 1) >>> 28, 4);
    }
  }

  private void putLiterals(HuffmanCode code, byte[] block, int start, int end) {
    int[] codes = code.codes;
    int[] lengths = code.lengths;
    int at = start;
    while (end - at >= 4) {
      int a = block[at++] & 0xff;
      int b = block[at++] & 0xff;
      int c = block[at++] & 0xff;
      int d = block[at++] & 0xff;
      int half = lengths[a] + lengths[b];
      put(
          codes[a]
              | (long) codes[b] << lengths[a]
              | (codes[c] | (long) codes[d] << lengths[c]) << half,
          half + lengths[c] + lengths[d]);
    }
    while (at < end) {
      int literal = block[at++] & 0xff;
      put(codes[literal], lengths[literal]);
    }
  }

  private void putRun(HuffmanCode code, int length) {
    for (int left = length; left > 0; left -= firstMatch(left)) {
      int match = firstMatch(left);
      int symbol = symbolOf(match);
      int extra = extraBitsOf(match);
      long tail = ((match - SHORTEST_MATCH) & ((1L << extra) - 1)) | (pixelBytes - 1L) << extra;
      put(code.codes[symbol] | tail << code.lengths[symbol], code.lengths[symbol] + extra + 1);
    }
  }

  /** Takes up to 56 bits. */
  private void put(long value, int count) {
    bits |= value << bitCount;
    bitCount += count;
    output.putLong(written, bits);
    written += bitCount >> 3;
    bits >>>= bitCount & ~7;
    bitCount &= 7;
  }
}
