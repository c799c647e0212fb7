/** Files, chunks and text, read within limits. It knows no recording. */
@NullMarked
package io.github.depthmend.recordings.internal.bytes;

import org.jspecify.annotations.NullMarked;
