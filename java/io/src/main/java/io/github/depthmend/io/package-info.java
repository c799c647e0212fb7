/**
 * Reads and writes the files of depth maps and their guides. Start at {@link
 * io.github.depthmend.io.FrameReader} and {@link io.github.depthmend.io.DepthWriter}. Every class
 * here is safe to use from many threads.
 */
@NullMarked
package io.github.depthmend.io;

import org.jspecify.annotations.NullMarked;
