/** Walks through the files that hold messages or tracks, whatever is in them. */
@NullMarked
package io.github.depthmend.recordings.internal.containers;

import org.jspecify.annotations.NullMarked;
