/** Chooses tracks, and gives each depth map its guide and its time. */
@NullMarked
package io.github.depthmend.recordings.internal.pairing;

import org.jspecify.annotations.NullMarked;
