/** What is left unfilled, the twin of cpp/limits. Not API. */
@NullMarked
package io.github.depthmend.internal.reference.limits;

import org.jspecify.annotations.NullMarked;
