/** Turns the stored bytes of images and videos into pixels. */
@NullMarked
package io.github.depthmend.recordings.internal.pictures;

import org.jspecify.annotations.NullMarked;
