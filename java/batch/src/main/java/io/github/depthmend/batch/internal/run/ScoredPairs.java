package io.github.depthmend.batch.internal.run;

import io.github.depthmend.batch.internal.frame.BadInputException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** Pairs a folder of results with one of truths, by name. */
public final class ScoredPairs {
  private static final Set<String> LABELS =
      Set.of("gt", "truth", "groundtruth", "result", "restored");

  public record Pair(Path result, Path truth) {}

  private ScoredPairs() {}

  /** Each subfolder is a sequence, in natural order. A result without one truth is an error. */
  public static List<List<Pair>> of(Path results, Path truths, Consumer<String> notes)
      throws IOException {
    List<FrameFile> known = files(truths, results);
    Partners partners = new Partners(known, Partners.Rule.NAME, 0);
    Map<String, List<Pair>> sequences = new TreeMap<>();
    List<FrameFile> scored = files(results, truths);
    for (FrameFile result : Words.inNaturalOrder(scored, file -> Names.stem(file.name()))) {
      List<FrameFile> found = partners.of(result);
      if (found.size() != 1) {
        throw new BadInputException(
            "%s has %s truth of its name in %s: give it exactly one."
                .formatted(
                    results.resolve(result.name()),
                    found.isEmpty() ? "no" : "more than one",
                    truths));
      }
      sequences
          .computeIfAbsent(Names.folder(result.name()), folder -> new ArrayList<>())
          .add(new Pair(results.resolve(result.name()), truths.resolve(found.get(0).name())));
    }
    if (known.size() > scored.size()) {
      notes.accept(
          "%s of the truths in %s have no result, and are not scored."
              .formatted(known.size() - scored.size(), truths));
    }
    return List.copyOf(sequences.values());
  }

  private static List<FrameFile> files(Path folder, Path other) throws IOException {
    Storage storage = new LocalStorage();
    if (!storage.isFolder(folder.toString())) {
      throw new BadInputException(
          folder + " is no folder, but " + other + " is: give two files or two folders.");
    }
    PlanBuilder unused =
        new PlanBuilder(storage, new Destination("", new TreeMap<>()), OutputFormat.AUTO, null);
    Set<String> roots =
        new HashSet<>(
            List.of(storage.canonical(folder.toString()), storage.canonical(other.toString())));
    List<FrameFile> files =
        Listing.of(storage, folder.toString(), roots, unused).stream()
            .filter(Names::isImage)
            .map(name -> FrameFile.of(name, Names.stem(name)))
            .map(
                file ->
                    file.without(
                        file.words().stream().filter(LABELS::contains).collect(Collectors.toSet())))
            .toList();
    if (files.isEmpty()) {
      throw new BadInputException(folder + " holds no depth map: check the path.");
    }
    return files;
  }
}
