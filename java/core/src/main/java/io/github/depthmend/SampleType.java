package io.github.depthmend;

/** How a depth map's samples were stored before they became floats. */
public enum SampleType {
  /** Integers from 0 to 255. */
  UNSIGNED_8,
  /** Integers from 0 to 65535. */
  UNSIGNED_16,
  /** Any other values. */
  FLOAT
}
