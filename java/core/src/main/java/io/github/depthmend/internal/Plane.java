package io.github.depthmend.internal;

/**
 * A map in packed rows. It covers the whole frame, on a grid that may be coarser than the guide.
 */
@SuppressWarnings("ArrayRecordComponent") // Frames are too large to copy, and are never compared.
public record Plane(int width, int height, float[] values) {}
