package io.github.depthmend.batch.plan;

import io.github.depthmend.ResultPlane;
import io.github.depthmend.frame.BadInputException;
import io.github.depthmend.frame.Text;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Collects frames, and lets through only those whose output is safe to write. */
final class PlanBuilder {
  private record Candidate(FramePaths frame, boolean renamed) {}

  private final Storage storage;
  private final String output;
  private final SortedMap<ResultPlane, String> planeFolders;
  private final OutputFormat format;
  private final List<Candidate> candidates = new ArrayList<>();
  private final List<Rejection> rejections = new ArrayList<>();
  private final List<String> notes = new ArrayList<>();
  private final Set<String> inputs = new HashSet<>();

  PlanBuilder(
      Storage storage, String output, Map<ResultPlane, String> planeFolders, OutputFormat format) {
    this.planeFolders = new TreeMap<>(planeFolders);
    this.storage = storage;
    this.output = output;
    this.format = format;
  }

  void add(String depthName, String depth, String guide, @Nullable String confidence) {
    String name = format.nameFor(depthName);
    SortedMap<ResultPlane, String> planes = new TreeMap<>(planeFolders);
    planes.replaceAll((plane, folder) -> Names.join(folder, name));
    FramePaths frame =
        new FramePaths(name, depth, guide, confidence, Names.join(output, name), planes);
    candidates.add(new Candidate(frame, !name.equals(depthName)));
  }

  /** The folders that are written to, in canonical form and in the order of a frame's outputs. */
  List<String> outputRoots() throws IOException {
    List<String> roots = new ArrayList<>(List.of(storage.canonical(output)));
    for (Map.Entry<ResultPlane, String> plane : planeFolders.entrySet()) {
      String root = storage.canonical(plane.getValue());
      if (roots.contains(root)) {
        throw new BadInputException(
            "--%s %s is also the output folder: choose another, or a subfolder of it."
                .formatted(Text.of(plane.getKey()), plane.getValue()));
      }
      roots.add(root);
    }
    return roots;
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
    List<String> roots = outputRoots();
    Map<String, FramePaths> byOutput = new HashMap<>();
    List<FramePaths> frames = new ArrayList<>();
    for (Candidate candidate : candidates) {
      FramePaths frame = candidate.frame();
      try {
        if (claim(frame, roots, byOutput)) {
          frames.add(frame);
        }
      } catch (BadInputException e) {
        String message = frame.depth() + " is skipped: " + e.getMessage();
        reject(new Rejection(false, frame.depth(), frame.guide(), message));
      }
    }
    if (report != null) {
      requireFree(report, roots.get(0), byOutput.keySet());
    }
    return new Plan(frames, rejections, notes);
  }

  /** Returns false for the repetition of a frame, which needs no second result. */
  private boolean claim(FramePaths frame, List<String> roots, Map<String, FramePaths> byOutput)
      throws IOException {
    List<String> targets = new ArrayList<>();
    for (String file : frame.outputs()) {
      String target = storage.canonical(file);
      if (!Names.isInside(target, roots.get(targets.size()))) {
        throw new BadInputException(
            file + " leads out of the output folder: remove the link on its way.");
      }
      if (inputs.contains(target)
          || Names.isInside(target, Names.join(roots.get(0), Names.STATE_FOLDER))) {
        throw new BadInputException(
            file + " would overwrite an input or the record: choose another output.");
      }
      FramePaths first = byOutput.get(target);
      if (frame.equals(first)) {
        return false;
      } else if (first != null) {
        throw new BadInputException(
            "%s is already the output of %s with %s. Rename or leave out one of them."
                .formatted(file, first.depth(), first.guide()));
      }
      targets.add(target);
    }
    targets.forEach(target -> byOutput.put(target, frame));
    return true;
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
