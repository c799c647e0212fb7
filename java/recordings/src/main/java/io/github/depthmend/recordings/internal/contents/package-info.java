/** What a recorder's reader has found: tracks, cameras and poses. */
@NullMarked
package io.github.depthmend.recordings.internal.contents;

import org.jspecify.annotations.NullMarked;
