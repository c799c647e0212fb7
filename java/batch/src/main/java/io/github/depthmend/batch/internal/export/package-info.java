/** The files that describe a recording's results to other programs. */
@NullMarked
package io.github.depthmend.batch.internal.export;

import org.jspecify.annotations.NullMarked;
