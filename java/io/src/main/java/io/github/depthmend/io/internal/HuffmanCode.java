package io.github.depthmend.io.internal;

import java.util.Arrays;

/** Deflate's canonical prefix code for symbols of known frequency. */
final class HuffmanCode {
  /** Four codes then fit in a long, behind the bits of an unfinished byte. */
  static final int LONGEST = 14;

  /** In bits, or 0 for a symbol that does not occur. */
  final int[] lengths;

  /** With the first bit lowest, as Deflate packs them. */
  final int[] codes;

  /** At least two symbols must occur. */
  HuffmanCode(int[] counts) {
    int[] found = optimalLengths(counts, 0);
    // Rare symbols are given more and more weight, until none has too long a code.
    for (int floor = 2; found.length == 0; floor *= 2) {
      found = optimalLengths(counts, floor);
    }
    lengths = found;
    codes = new int[lengths.length];
    int next = 0;
    for (int length = 1; length <= LONGEST; length++, next <<= 1) {
      for (int symbol = 0; symbol < lengths.length; symbol++) {
        if (lengths[symbol] == length) {
          codes[symbol] = Integer.reverse(next++) >>> (Integer.SIZE - length);
        }
      }
    }
  }

  /** Empty if one would be too long. Joined nodes come in order of weight, so they need no heap. */
  private static int[] optimalLengths(int[] counts, int floor) {
    long[] sorted = new long[counts.length];
    int leaves = 0;
    for (int symbol = 0; symbol < counts.length; symbol++) {
      if (counts[symbol] > 0) {
        sorted[leaves++] = (long) Math.max(floor, counts[symbol]) << Integer.SIZE | symbol;
      }
    }
    Arrays.sort(sorted, 0, leaves);
    long[] weights = new long[2 * leaves - 1];
    int[] parents = new int[weights.length];
    for (int leaf = 0; leaf < leaves; leaf++) {
      weights[leaf] = sorted[leaf] >> Integer.SIZE;
    }
    for (int node = leaves, leaf = 0, joined = leaves; node < weights.length; node++) {
      for (int side = 0; side < 2; side++) {
        boolean takesLeaf = leaf < leaves && (joined == node || weights[leaf] <= weights[joined]);
        int child = takesLeaf ? leaf++ : joined++;
        weights[node] += weights[child];
        parents[child] = node;
      }
    }
    int[] depths = new int[weights.length];
    int[] lengths = new int[counts.length];
    for (int node = weights.length - 2; node >= 0; node--) {
      depths[node] = depths[parents[node]] + 1;
      if (depths[node] > LONGEST) {
        return new int[0];
      } else if (node < leaves) {
        lengths[(int) sorted[node]] = depths[node];
      }
    }
    return lengths;
  }
}
