/** The flags, steps and report of restoring one frame, free of terminal and picture code. */
@NullMarked
package io.github.depthmend.batch.internal.frame;

import org.jspecify.annotations.NullMarked;
