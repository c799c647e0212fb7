package io.github.depthmend;

/** The implementation that does the arithmetic. */
public enum Backend {
  /** Native if its library loads; otherwise Java, with one warning that gives the cause. */
  AUTO,
  /** Threaded, vectorised C++. */
  NATIVE,
  /** The plain double-precision reference: single-threaded and far slower. */
  JAVA
}
