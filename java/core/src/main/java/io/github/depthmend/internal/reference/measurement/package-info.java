/** A frame's statistics, the twin of cpp/measurement. Not API. */
@NullMarked
package io.github.depthmend.internal.reference.measurement;

import org.jspecify.annotations.NullMarked;
