package io.github.depthmend.internal.reference.learned;

import io.github.depthmend.internal.reference.common.Grid;

/**
 * What a pass hands to the next, in units.
 *
 * @param logBound the logarithm of the error that nine pixels in ten stay under
 */
public record Estimate(Grid depth, Grid logBound, Grid logBandwidth) {}
