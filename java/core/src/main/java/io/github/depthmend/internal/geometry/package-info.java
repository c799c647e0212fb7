/** Lenses, points and surfaces in plain numbers. It imports nothing of the API. Not API. */
@NullMarked
package io.github.depthmend.internal.geometry;

import org.jspecify.annotations.NullMarked;
