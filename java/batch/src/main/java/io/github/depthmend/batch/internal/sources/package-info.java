/** Reads the frames of a plan from files or from a recording. */
@NullMarked
package io.github.depthmend.batch.internal.sources;

import org.jspecify.annotations.NullMarked;
