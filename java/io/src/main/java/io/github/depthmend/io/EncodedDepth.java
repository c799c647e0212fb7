package io.github.depthmend.io;

import java.util.List;

/** The content of a depth file, as {@link DepthWriter} made it. */
public final class EncodedDepth {
  private final byte[] bytes;
  private final List<String> notes;

  EncodedDepth(byte[] bytes, List<String> notes) {
    this.bytes = bytes;
    this.notes = List.copyOf(notes);
  }

  /** {@return the whole file, not a copy} */
  public byte[] bytes() {
    return bytes;
  }

  /** {@return sentences for the user on values that had to be changed; usually none} */
  public List<String> notes() {
    return notes;
  }
}
