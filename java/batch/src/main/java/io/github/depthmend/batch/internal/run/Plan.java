package io.github.depthmend.batch.internal.run;

import java.util.List;

/**
 * The work of a run. No two frames share an output, and each output is inside the output folder and
 * is no input.
 *
 * @param frames in the order of their names, however they were found
 * @param notes sentences for the user on how the files were read
 */
record Plan(List<FramePaths> frames, List<Rejection> rejections, List<String> notes) {}
