/** The flags of one frame, which every command that restores has. */
@NullMarked
package io.github.depthmend.frame.internal.flags;

import org.jspecify.annotations.NullMarked;
