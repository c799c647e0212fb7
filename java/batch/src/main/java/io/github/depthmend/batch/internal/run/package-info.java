/** Runs a batch on this machine. */
@NullMarked
package io.github.depthmend.batch.internal.run;

import org.jspecify.annotations.NullMarked;
