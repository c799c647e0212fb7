package io.github.depthmend;

/** Which pixels of a result have a value. */
public enum Keep {
  /** Every hole is filled, if need be by a guess. */
  ALL,
  /**
   * What was measured, and the fills that the surfaces around them bear out. Guesses, and pixels in
   * the air between two surfaces, are left as holes. Use it for scanning and for robots.
   */
  TRUSTED
}
