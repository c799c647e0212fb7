package io.github.depthmend.internal;

import java.util.Optional;

/**
 * What the steps around the method found. The fields mean what those of the native header's summary
 * do.
 *
 * @param marker NaN if there is none
 */
public record Findings(
    double missingShare,
    double guessedShare,
    double marker,
    boolean farPlane,
    boolean empty,
    Optional<Shift> shift,
    Optional<Shift> correction,
    double registrationSeconds) {}
