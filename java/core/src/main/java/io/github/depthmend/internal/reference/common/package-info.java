/** Grids, resampling and the solver, as cpp/common has them. Not API. */
@NullMarked
package io.github.depthmend.internal.reference.common;

import org.jspecify.annotations.NullMarked;
