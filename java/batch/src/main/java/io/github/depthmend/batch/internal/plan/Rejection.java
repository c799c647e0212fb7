package io.github.depthmend.batch.internal.plan;

import org.jspecify.annotations.Nullable;

/**
 * A frame, or a file that should have been part of one, that cannot even be tried.
 *
 * @param unpaired whether the cause is the lack of one clear partner
 */
public record Rejection(
    boolean unpaired, @Nullable String depth, @Nullable String guide, String message) {}
