package io.github.depthmend.batch.internal.plan;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.depthmend.batch.internal.storage.Names;
import io.github.depthmend.batch.internal.storage.Storage;
import io.github.depthmend.frame.internal.output.Extra;
import io.github.depthmend.frame.internal.text.BadInputException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Collects frames, and lets through only those whose output is safe to write. */
public final class PlanBuilder {
  /** Of each folder of results, so many frames have their edges checked. */
  private static final int SAMPLES = 5;

  private record Candidate(FramePaths frame, boolean renamed) {}

  private final Storage storage;
  private final String output;
  private final boolean bagged;
  private final SortedMap<Extra, String> extraFolders;
  private final @Nullable String report;
  private final Set<String> reserved = new HashSet<>();
  private final OutputFormat format;
  private final List<Candidate> candidates = new ArrayList<>();
  private final List<Rejection> rejections = new ArrayList<>();
  private final List<String> notes = new ArrayList<>();
  private final Map<String, byte[]> descriptions = new LinkedHashMap<>();
  private final Set<String> inputs = new HashSet<>();

  /**
   * {@code report} is a file that the caller will write, which must be none of the frames' files.
   */
  public PlanBuilder(
      Storage storage, Destination destination, OutputFormat format, @Nullable String report) {
    this.storage = storage;
    this.output = destination.output();
    this.bagged = destination.isBag();
    this.extraFolders = destination.extras();
    this.format = format;
    this.report = report;
  }

  /** Returns the result's name. {@code color} is the name of a copy of the guide beside it. */
  public String add(
      String depthName,
      String depth,
      @Nullable String guide,
      @Nullable String confidence,
      @Nullable String color) {
    String name = format.nameFor(depthName);
    SortedMap<Extra, String> extras = new TreeMap<>(extraFolders);
    extras.replaceAll(
        (extra, folder) ->
            Names.join(
                folder, extra.extension().map(own -> Names.stem(name) + "." + own).orElse(name)));
    FramePaths frame =
        new FramePaths(
            name,
            depth,
            guide,
            confidence,
            bagged ? null : Names.join(output, name),
            extras,
            color == null ? null : Names.join(output, color),
            false);
    candidates.add(new Candidate(frame, !name.equals(depthName)));
    return name;
  }

  /** Adds a text file to the output folder, once all inputs are protected. */
  public void describe(String name, String text) throws IOException {
    String file = Names.join(output, name);
    reserved.add(requireSafe(file, storage.canonical(output), storage.canonical(output)));
    descriptions.put(file, text.getBytes(UTF_8));
  }

  /** A folder of results, spelt so that other programs find it from anywhere. */
  public String absolute(String prefix) throws IOException {
    String root =
        storage.localPath(output).isPresent()
            ? storage.canonical(output)
            : storage.qualified(output);
    return Names.join(root.replaceFirst("^file:(//(?=/))?", ""), prefix);
  }

  public boolean isBagged() {
    return bagged;
  }

  /** Results would otherwise mix with a recording's own files. */
  public void requireApart(String prefix, String recording) throws IOException {
    String own = storage.canonical(recording);
    if (bagged) {
      if (Names.isInside(storage.canonical(output), own)) {
        throw new BadInputException(
            "--output %s would become a part of %s: choose another place."
                .formatted(output, recording));
      }
      return;
    }
    for (String root : outputRoots()) {
      String depth = storage.canonical(Names.join(root, prefix + "depth"));
      if (depth.equals(Names.join(own, "depth")) || Names.isInside(own + "/", depth)) {
        throw new BadInputException(
            recording + " is also the output folder: choose another, or a subfolder of it.");
      }
    }
  }

  /** The folders that are written to, in canonical form and in the order of a frame's outputs. */
  public List<String> outputRoots() throws IOException {
    List<String> roots = new ArrayList<>(List.of(storage.canonical(output)));
    for (Map.Entry<Extra, String> extra : extraFolders.entrySet()) {
      String root = storage.canonical(extra.getValue());
      if (roots.contains(root)) {
        throw new BadInputException(
            "%s %s is also %s: choose another, or a subfolder of it."
                .formatted(
                    extra.getKey().flag(),
                    extra.getValue(),
                    root.equals(roots.get(0))
                        ? "the output folder"
                        : "the folder of another flag"));
      }
      roots.add(root);
    }
    return roots;
  }

  public void reject(Rejection rejection) {
    rejections.add(rejection);
  }

  public void note(String sentence) {
    notes.add(sentence);
  }

  /** Keeps outputs off a file, whether or not it becomes part of a frame. */
  public void protect(String input) throws IOException {
    try {
      inputs.add(storage.canonical(input));
    } catch (BadInputException unreadable) {
      // There is nothing to lose, and reading it will name the cause.
    }
  }

  public Plan build(FrameSource source) throws IOException {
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
    if (bagged) {
      reserved.add(roots.get(0));
      if (inputs.contains(roots.get(0))) {
        throw new BadInputException(
            "--output " + output + " would overwrite an input: choose another name.");
      }
    }
    if (report != null) {
      reserved.addAll(byOutput.keySet());
      requireFree(report, roots.get(0), reserved);
    }
    return new Plan(withSamples(frames), rejections, notes, descriptions, source);
  }

  private static List<FramePaths> withSamples(List<FramePaths> frames) {
    Set<FramePaths> samples = new HashSet<>();
    frames.stream()
        .collect(Collectors.groupingBy(frame -> Names.folder(frame.name())))
        .values()
        .forEach(folder -> samples.addAll(Spread.over(folder, SAMPLES)));
    return frames.stream()
        .map(frame -> samples.contains(frame) ? frame.asSample() : frame)
        .toList();
  }

  /** Returns false for the repetition of a frame, which needs no second result. */
  private boolean claim(FramePaths frame, List<String> roots, Map<String, FramePaths> byOutput)
      throws IOException {
    List<String> targets = new ArrayList<>();
    for (String file : frame.outputs()) {
      String target =
          requireSafe(
              file, roots.get((targets.size() + (bagged ? 1 : 0)) % roots.size()), roots.get(0));
      FramePaths first = byOutput.get(target);
      if (frame.equals(first)) {
        return false;
      } else if (first != null) {
        throw new BadInputException(
            "%s is already the output of %s. Rename or leave out one of them."
                .formatted(
                    file, first.depth() + (first.guide() == null ? "" : " with " + first.guide())));
      }
      targets.add(target);
    }
    targets.forEach(target -> byOutput.put(target, frame));
    return true;
  }

  /** Returns the file in canonical form. */
  private String requireSafe(String file, String folder, String root) throws IOException {
    String target = storage.canonical(file);
    if (!Names.isInside(target, folder)) {
      throw new BadInputException(
          file + " leads out of the output folder: remove the link on its way.");
    } else if (inputs.contains(target)
        || Names.isInside(target, Names.join(root, Names.STATE_FOLDER))) {
      throw new BadInputException(
          file + " would overwrite an input or the record: choose another output.");
    }
    return target;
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
