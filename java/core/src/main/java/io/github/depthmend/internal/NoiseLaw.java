package io.github.depthmend.internal;

/** The API's {@code NoiseModel}. */
public enum NoiseLaw {
  AUTO,
  CONSTANT,
  QUADRATIC
}
