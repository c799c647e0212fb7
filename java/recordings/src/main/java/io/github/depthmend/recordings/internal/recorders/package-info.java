/** A reader for each recorder, which knows what its topics, tracks and files mean. */
@NullMarked
package io.github.depthmend.recordings.internal.recorders;

import org.jspecify.annotations.NullMarked;
