/** Checks a frame's rig against its images, and mends it. */
@NullMarked
package io.github.depthmend.frame.internal.rig;

import org.jspecify.annotations.NullMarked;
