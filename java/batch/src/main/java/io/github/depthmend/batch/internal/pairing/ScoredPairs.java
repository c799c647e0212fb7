package io.github.depthmend.batch.internal.pairing;

import io.github.depthmend.batch.internal.plan.Destination;
import io.github.depthmend.batch.internal.plan.OutputFormat;
import io.github.depthmend.batch.internal.plan.PlanBuilder;
import io.github.depthmend.batch.internal.storage.LocalStorage;
import io.github.depthmend.batch.internal.storage.Names;
import io.github.depthmend.batch.internal.storage.Storage;
import io.github.depthmend.batch.internal.storage.Words;
import io.github.depthmend.frame.internal.text.BadInputException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** Pairs a folder of results with one of truths or masks, by name. */
public final class ScoredPairs {
  private static final Set<String> LABELS =
      Set.of("gt", "truth", "groundtruth", "result", "restored", "mask");

  public record Pair(String name, Path result, Path truth) {}

  private ScoredPairs() {}

  /** Each subfolder is a sequence, in natural order. A result without one truth is an error. */
  public static List<List<Pair>> of(Path results, Path truths, Consumer<String> notes)
      throws IOException {
    List<FrameFile> known = files(truths, results);
    Map<String, List<Pair>> sequences = new TreeMap<>();
    Map<FrameFile, Path> partners = partners(results, known, truths, "truth");
    partners.forEach(
        (result, truth) ->
            sequences
                .computeIfAbsent(Names.folder(result.name()), folder -> new ArrayList<>())
                .add(new Pair(Names.stem(result.name()), results.resolve(result.name()), truth)));
    if (known.size() > partners.size()) {
      notes.accept(
          "%s of the truths in %s have no result in %s, and are not scored."
              .formatted(known.size() - partners.size(), truths, results));
    }
    return List.copyOf(sequences.values());
  }

  /** The mask of each result. */
  public static Map<Path, Path> masks(Path results, Path masks) throws IOException {
    Map<Path, Path> found = new HashMap<>();
    partners(results, files(masks, results), masks, "mask")
        .forEach((result, mask) -> found.put(results.resolve(result.name()), mask));
    return found;
  }

  private static Map<FrameFile, Path> partners(
      Path results, List<FrameFile> others, Path folder, String role) throws IOException {
    Partners partners = new Partners(others, Partners.Rule.NAME, 0);
    Map<FrameFile, Path> pairs = new LinkedHashMap<>();
    for (FrameFile result :
        Words.inNaturalOrder(files(results, folder), file -> Names.stem(file.name()))) {
      List<FrameFile> found = partners.of(result);
      if (found.size() != 1) {
        throw new BadInputException(
            "%s has %s %s of its name in %s: give it exactly one."
                .formatted(
                    results.resolve(result.name()),
                    found.isEmpty() ? "no" : "more than one",
                    role,
                    folder));
      }
      pairs.put(result, folder.resolve(found.get(0).name()));
    }
    return pairs;
  }

  private static List<FrameFile> files(Path folder, Path other) throws IOException {
    Storage storage = new LocalStorage();
    if (!storage.isFolder(folder.toString())) {
      throw new BadInputException(
          folder + " is no folder, but " + other + " is: give two files or two folders.");
    }
    PlanBuilder unused =
        new PlanBuilder(
            storage, new Destination("", new TreeMap<>(), false), OutputFormat.AUTO, null);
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
