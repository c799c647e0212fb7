package io.github.depthmend.internal;

import io.github.depthmend.internal.pixels.Image;
import org.jspecify.annotations.Nullable;

/** Where a frame's maps go, as floats or 16-bit samples of the result's size. */
public record Targets(Image depth, @Nullable Image uncertainty) {}
