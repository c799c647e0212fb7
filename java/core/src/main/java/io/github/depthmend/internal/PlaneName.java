package io.github.depthmend.internal;

/** The native header's planes: the API's {@code ResultPlane}, and the registered samples. */
public enum PlaneName {
  BANDWIDTH,
  UNCERTAINTY,
  REGISTERED
}
