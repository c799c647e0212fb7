/** Where files are, here or on a cluster, and their names and checksums. */
@NullMarked
package io.github.depthmend.batch.internal.storage;

import org.jspecify.annotations.NullMarked;
