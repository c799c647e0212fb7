package io.github.depthmend.frame.internal.rig;

/**
 * Where a step in the depth lies in the guide, in its pixels.
 *
 * @param across whether the depth changes from left to right, rather than downwards
 */
record Mark(double x, double y, boolean across) {}
