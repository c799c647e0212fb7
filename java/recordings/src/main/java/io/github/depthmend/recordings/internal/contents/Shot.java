package io.github.depthmend.recordings.internal.contents;

import io.github.depthmend.recordings.internal.bytes.Payload;
import org.jspecify.annotations.Nullable;

/**
 * One image.
 *
 * @param time when it was taken, in nanoseconds
 * @param logged when the recorder got it
 * @param file its own, if it has one
 */
public record Shot(long time, long logged, Payload payload, @Nullable String file) {}
