package io.github.depthmend.batch.internal.sources;

import java.io.Serializable;

/**
 * One recording. {@code prefix} is its folder among the results: empty, or with its final slash.
 */
public record Take(String location, String prefix) implements Serializable {}
