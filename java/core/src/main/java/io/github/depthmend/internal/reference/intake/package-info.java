/** A frame's holes and weights, the twin of cpp/intake. Not API. */
@NullMarked
package io.github.depthmend.internal.reference.intake;

import org.jspecify.annotations.NullMarked;
