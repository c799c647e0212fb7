/** Labelled pictures of depth maps, drawn without the system's fonts. */
@NullMarked
package io.github.depthmend.cli.picture;

import org.jspecify.annotations.NullMarked;
