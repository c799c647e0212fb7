/** The flags of a batch, and the request that they make. */
@NullMarked
package io.github.depthmend.batch.internal.flags;

import org.jspecify.annotations.NullMarked;
