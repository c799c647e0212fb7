package io.github.depthmend.frame.internal.output;

import io.github.depthmend.Options;
import io.github.depthmend.Restoration;
import io.github.depthmend.frame.internal.steps.ResultEncoder;
import io.github.depthmend.io.Frame;

/** A frame and its result, with the options that made it and the units that it is written in. */
public record RestoredFrame(
    Frame frame, Restoration result, Options options, ResultEncoder encoder) {}
