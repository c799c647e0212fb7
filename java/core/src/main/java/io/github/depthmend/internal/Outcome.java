package io.github.depthmend.internal;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a back end gives beside the maps that it has written.
 *
 * @param planes may be the back end's own memory, which holds until its next call
 * @param isa null for the Java back end
 */
public record Outcome(
    Map<PlaneName, Plane> planes,
    @Nullable Isa isa,
    int threads,
    Effort effort,
    Findings findings) {}
