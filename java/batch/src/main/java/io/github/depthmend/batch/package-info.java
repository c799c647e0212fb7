/** Restores the frames of a plan, and keeps the record and report of that. It is no public API. */
@NullMarked
package io.github.depthmend.batch;

import org.jspecify.annotations.NullMarked;
