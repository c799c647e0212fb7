/** Finds frames in folders and in lists. */
@NullMarked
package io.github.depthmend.batch.internal.pairing;

import org.jspecify.annotations.NullMarked;
