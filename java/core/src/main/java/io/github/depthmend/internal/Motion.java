package io.github.depthmend.internal;

import io.github.depthmend.internal.geometry.Intrinsics;
import io.github.depthmend.internal.geometry.Transform;

/**
 * How the guide's camera has moved since a stream's last frame.
 *
 * @param back takes a point of this frame to the last, in the samples' units
 */
public record Motion(Intrinsics camera, Transform back) {}
