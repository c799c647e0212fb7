/** Restores depth maps on Apache Spark: the rows of a Dataset, or the files of a data set. */
@NullMarked
package io.github.depthmend.spark;

import org.jspecify.annotations.NullMarked;
