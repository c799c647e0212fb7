package io.github.depthmend.internal;

import java.nio.FloatBuffer;
import java.util.Map;

/** What a method of the Java back end gives. */
public record Solution(FloatBuffer depth, Map<PlaneName, Plane> planes, Effort effort) {}
