package io.github.depthmend.internal.reference;

/**
 * What a pass hands to the next, in units.
 *
 * @param logBound the logarithm of the error that nine pixels in ten stay under
 */
record Estimate(Grid depth, Grid logBound, Grid logBandwidth) {}
