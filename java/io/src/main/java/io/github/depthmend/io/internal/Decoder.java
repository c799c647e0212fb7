package io.github.depthmend.io.internal;

import java.util.Optional;

/**
 * One file of one format. The constructor reads the header and allocates nothing that depends on
 * it. Decoding changes no state, so it can be repeated, on any thread.
 */
public interface Decoder {
  Header header();

  /** Returns the stored samples, with no gamma or colour profile applied. */
  Pixels decode() throws FormatException;

  /** Differs from {@link #decode} only where a file can hold depth beside a picture. */
  default Pixels decodeDepth() throws FormatException {
    return decode();
  }

  /** The value that the file declares to mean no data, or NaN. */
  default double noData() {
    return Double.NaN;
  }

  /** What {@link #decodeDepth} had to choose, as the rest of a sentence about the file. */
  default Optional<String> choice() {
    return Optional.empty();
  }
}
