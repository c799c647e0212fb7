/** Finds which files make a frame, and where its result may go. It is no public API. */
@NullMarked
package io.github.depthmend.batch.plan;

import org.jspecify.annotations.NullMarked;
