/** Writes restored depth as a bag of ROS 2. Nothing else in this module uses it. */
@NullMarked
package io.github.depthmend.recordings.internal.output;

import org.jspecify.annotations.NullMarked;
