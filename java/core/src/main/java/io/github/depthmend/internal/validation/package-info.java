/** What arguments must be like, and how much memory a frame may take. Not API. */
@NullMarked
package io.github.depthmend.internal.validation;

import org.jspecify.annotations.NullMarked;
