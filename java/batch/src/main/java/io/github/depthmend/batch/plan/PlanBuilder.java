package io.github.depthmend.batch.plan;

import io.github.depthmend.frame.BadInputException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Collects frames, and lets through only those whose output is safe to write. */
final class PlanBuilder {
  private record Candidate(FramePaths frame, boolean renamed) {}

  private final Storage storage;
  private final String output;
  private final OutputFormat format;
  private final List<Candidate> candidates = new ArrayList<>();
  private final List<Rejection> rejections = new ArrayList<>();
  private final List<String> notes = new ArrayList<>();
  private final Set<String> inputs = new HashSet<>();

  PlanBuilder(Storage storage, String output, OutputFormat format) {
    this.storage = storage;
    this.output = output;
    this.format = format;
  }

  void add(String depthName, String depth, String guide, @Nullable String confidence) {
    String name = format.nameFor(depthName);
    FramePaths frame = new FramePaths(name, depth, guide, confidence, Names.join(output, name));
    candidates.add(new Candidate(frame, !name.equals(depthName)));
  }

  void reject(Rejection rejection) {
    rejections.add(rejection);
  }

  void note(String sentence) {
    notes.add(sentence);
  }

  /** Keeps outputs off a file, whether or not it becomes part of a frame. */
  void protect(String input) throws IOException {
    try {
      inputs.add(storage.canonical(input));
    } catch (BadInputException unreadable) {
      // There is nothing to lose, and reading it will name the cause.
    }
  }

  Plan build(@Nullable String report) throws IOException {
    // Of two frames with one output, the one whose name it is comes first, and keeps it.
    candidates.sort(
        Comparator.comparing((Candidate candidate) -> candidate.frame().name())
            .thenComparing(Candidate::renamed));
    String root = storage.canonical(output);
    Map<String, FramePaths> byOutput = new HashMap<>();
    List<FramePaths> frames = new ArrayList<>();
    for (Candidate candidate : candidates) {
      FramePaths frame = candidate.frame();
      try {
        if (claim(frame, root, byOutput)) {
          frames.add(frame);
        }
      } catch (BadInputException e) {
        String message = frame.depth() + " is skipped: " + e.getMessage();
        reject(new Rejection(false, frame.depth(), frame.guide(), message));
      }
    }
    if (report != null) {
      requireFree(report, root, byOutput.keySet());
    }
    return new Plan(frames, rejections, notes);
  }

  /** Returns false for the repetition of a frame, which needs no second result. */
  private boolean claim(FramePaths frame, String root, Map<String, FramePaths> byOutput)
      throws IOException {
    String target = storage.canonical(frame.output());
    if (!Names.isInside(target, root)) {
      throw new BadInputException(
          frame.output() + " leads out of the output folder: remove the link on its way.");
    }
    if (inputs.contains(target) || Names.isInside(target, Names.join(root, Names.STATE_FOLDER))) {
      throw new BadInputException(
          frame.output() + " would overwrite an input or the record: choose another output.");
    }
    FramePaths first = byOutput.putIfAbsent(target, frame);
    if (first != null && !first.equals(frame)) {
      throw new BadInputException(
          "%s is already the output of %s with %s. Rename or leave out one of them."
              .formatted(frame.output(), first.depth(), first.guide()));
    }
    return first == null;
  }

  private void requireFree(String report, String root, Set<String> outputs) throws IOException {
    String target = storage.canonical(report);
    if (inputs.contains(target)
        || outputs.contains(target)
        || Names.isInside(target, Names.join(root, Names.STATE_FOLDER))) {
      throw new BadInputException(
          "--report " + report + " would overwrite a file that the run uses: choose another name.");
    }
  }
}
