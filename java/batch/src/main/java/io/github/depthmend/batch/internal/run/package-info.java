/** Finds the frames of a job, restores them, and keeps the record and report of that. Not API. */
@NullMarked
package io.github.depthmend.batch.internal.run;

import org.jspecify.annotations.NullMarked;
