package io.github.depthmend.batch.internal.workers;

import io.github.depthmend.batch.internal.plan.FramePaths;
import io.github.depthmend.batch.internal.storage.Names;
import io.github.depthmend.batch.internal.storage.Words;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Frames that one worker restores in turn. A long sequence is cut into several, so that cores can
 * share it and a killed job repeats little. The cuts depend on nothing but the frames' names.
 *
 * @param warmUp so many at the start belong to the clip before, and only build up the history
 */
public record Clip(List<FramePaths> frames, int warmUp) implements Serializable {
  public static final int LENGTH = 120;
  static final int WARM_UP = 12;

  /** A clip for each frame. */
  public static List<Clip> alone(List<FramePaths> frames) {
    return frames.stream().map(frame -> new Clip(List.of(frame), 0)).toList();
  }

  /** Each folder is a sequence. */
  public static List<Clip> inSequence(List<FramePaths> frames) {
    List<Clip> clips = new ArrayList<>();
    for (List<FramePaths> sequence : sequences(frames)) {
      for (int start = 0; start < sequence.size(); start += LENGTH) {
        int warmUp = Math.min(start, WARM_UP);
        clips.add(
            new Clip(
                List.copyOf(
                    sequence.subList(start - warmUp, Math.min(sequence.size(), start + LENGTH))),
                warmUp));
      }
    }
    return clips;
  }

  public static List<List<FramePaths>> sequences(List<FramePaths> frames) {
    Map<String, List<FramePaths>> folders = new TreeMap<>();
    for (FramePaths frame :
        Words.inNaturalOrder(frames, each -> Names.stem(Names.fileName(each.name())))) {
      folders.computeIfAbsent(Names.folder(frame.name()), folder -> new ArrayList<>()).add(frame);
    }
    return List.copyOf(folders.values());
  }

  /** Those whose results it writes. */
  public List<FramePaths> own() {
    return frames.subList(warmUp, frames.size());
  }
}
