/** Reads point clouds. Not API. */
@NullMarked
package io.github.depthmend.io.internal.points;

import org.jspecify.annotations.NullMarked;
