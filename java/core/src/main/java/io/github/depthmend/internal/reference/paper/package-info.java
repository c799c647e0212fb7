/** The paper preset, the twin of cpp/paper. Not API. */
@NullMarked
package io.github.depthmend.internal.reference.paper;

import org.jspecify.annotations.NullMarked;
