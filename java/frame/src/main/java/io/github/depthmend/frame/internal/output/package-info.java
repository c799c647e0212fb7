/** What is written beside a frame's result: maps, point clouds and pictures. */
@NullMarked
package io.github.depthmend.frame.internal.output;

import org.jspecify.annotations.NullMarked;
