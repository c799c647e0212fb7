/** Reads calibration files. Not API. */
@NullMarked
package io.github.depthmend.io.internal.calibration;

import org.jspecify.annotations.NullMarked;
