/** Runs a batch on many machines. */
@NullMarked
package io.github.depthmend.batch.internal.cluster;

import org.jspecify.annotations.NullMarked;
