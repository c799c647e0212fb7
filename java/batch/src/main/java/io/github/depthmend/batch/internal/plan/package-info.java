/** The frames of a batch, each with outputs that are safe to write. */
@NullMarked
package io.github.depthmend.batch.internal.plan;

import org.jspecify.annotations.NullMarked;
