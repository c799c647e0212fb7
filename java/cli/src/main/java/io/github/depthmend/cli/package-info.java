/** The commands of the depthmend command line. */
@NullMarked
package io.github.depthmend.cli;

import org.jspecify.annotations.NullMarked;
