/** What became of each frame: the report, and the record that a second run resumes from. */
@NullMarked
package io.github.depthmend.batch.internal.record;

import org.jspecify.annotations.NullMarked;
