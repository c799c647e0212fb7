package io.github.depthmend.io.internal;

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
}
