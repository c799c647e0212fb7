/** The page of {@code --view}. Its markup and scripts are this package's resources. */
@NullMarked
package io.github.depthmend.cli.view;

import org.jspecify.annotations.NullMarked;
