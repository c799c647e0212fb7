/** What reads, restores and encodes one frame, and the report on that. */
@NullMarked
package io.github.depthmend.frame.internal.steps;

import org.jspecify.annotations.NullMarked;
