package io.github.depthmend.batch.internal.run;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Frames that one worker restores in turn. A long sequence is cut into several, so that cores can
 * share it and a killed job repeats little. The cuts depend on nothing but the frames' names.
 *
 * @param warmUp so many at the start belong to the run before, and only build up the history
 */
record Run(List<FramePaths> frames, int warmUp) implements Serializable {
  static final int LENGTH = 120;
  static final int WARM_UP = 12;

  /** A run for each frame. */
  static List<Run> alone(List<FramePaths> frames) {
    return frames.stream().map(frame -> new Run(List.of(frame), 0)).toList();
  }

  /** Each folder is a sequence. */
  static List<Run> inSequence(List<FramePaths> frames) {
    List<Run> runs = new ArrayList<>();
    for (List<FramePaths> sequence : sequences(frames)) {
      for (int start = 0; start < sequence.size(); start += LENGTH) {
        int warmUp = Math.min(start, WARM_UP);
        runs.add(
            new Run(
                List.copyOf(
                    sequence.subList(start - warmUp, Math.min(sequence.size(), start + LENGTH))),
                warmUp));
      }
    }
    return runs;
  }

  static List<List<FramePaths>> sequences(List<FramePaths> frames) {
    Map<String, List<FramePaths>> folders = new TreeMap<>();
    for (FramePaths frame :
        Words.inNaturalOrder(frames, each -> Names.stem(Names.fileName(each.name())))) {
      folders.computeIfAbsent(Names.folder(frame.name()), folder -> new ArrayList<>()).add(frame);
    }
    return List.copyOf(folders.values());
  }

  /** Those whose results it writes. */
  List<FramePaths> own() {
    return frames.subList(warmUp, frames.size());
  }
}
