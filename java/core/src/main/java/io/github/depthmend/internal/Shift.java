package io.github.depthmend.internal;

/** The API's {@code EdgeShift}. */
public record Shift(double x, double y, boolean clear) {}
