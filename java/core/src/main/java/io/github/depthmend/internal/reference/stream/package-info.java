/** A video's flow and history, the twin of cpp/stream. Not API. */
@NullMarked
package io.github.depthmend.internal.reference.stream;

import org.jspecify.annotations.NullMarked;
