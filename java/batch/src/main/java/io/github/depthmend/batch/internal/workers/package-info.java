/** The threads that decode, restore and encode frames. */
@NullMarked
package io.github.depthmend.batch.internal.workers;

import org.jspecify.annotations.NullMarked;
