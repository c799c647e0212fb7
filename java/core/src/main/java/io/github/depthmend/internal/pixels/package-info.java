/** Images in the caller's own types, and the rules for reading them. Not API. */
@NullMarked
package io.github.depthmend.internal.pixels;

import org.jspecify.annotations.NullMarked;
