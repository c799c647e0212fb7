/** Decodes single messages of ROS. */
@NullMarked
package io.github.depthmend.recordings.internal.messages;

import org.jspecify.annotations.NullMarked;
