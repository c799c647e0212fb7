/** The accurate and fast presets, the twin of cpp/learned. Not API. */
@NullMarked
package io.github.depthmend.internal.reference.learned;

import org.jspecify.annotations.NullMarked;
