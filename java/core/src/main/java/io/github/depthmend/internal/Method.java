package io.github.depthmend.internal;

/** The API's {@code Preset}. */
public enum Method {
  ACCURATE,
  FAST,
  PAPER
}
