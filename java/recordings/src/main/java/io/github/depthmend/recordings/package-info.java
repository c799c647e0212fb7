/**
 * Reads the recordings of depth cameras as timed, calibrated frames. Start at {@link
 * io.github.depthmend.recordings.Recording}.
 */
@NullMarked
package io.github.depthmend.recordings;

import org.jspecify.annotations.NullMarked;
