package io.github.depthmend.batch.internal.pairing;

import static java.util.stream.Collectors.toSet;

import io.github.depthmend.batch.internal.plan.PlanBuilder;
import io.github.depthmend.batch.internal.storage.Names;
import io.github.depthmend.batch.internal.storage.Storage;
import io.github.depthmend.batch.internal.storage.Words;
import io.github.depthmend.frame.internal.text.BadInputException;
import io.github.depthmend.frame.internal.text.Text;
import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Decides which files in the input folders are depth maps, guides and confidence maps. */
public final class InputFolders {
  public record Source(Role role, String folder, @Nullable NamePattern pattern) {}

  /**
   * The files that may have one role.
   *
   * @param sure those of them that should be part of a frame; the others only may be
   */
  record Side(Role role, String folder, List<FrameFile> files, Set<FrameFile> sure) {
    String locate(FrameFile file) {
      return Names.join(folder, file.name());
    }
  }

  private final Map<Role, Side> sides = new EnumMap<>(Role.class);
  private final boolean guided;

  public InputFolders(Storage storage, List<Source> sources, PlanBuilder plan) throws IOException {
    guided = sources.stream().anyMatch(source -> source.role() == Role.GUIDE);
    Map<String, List<Source>> byFolder = new LinkedHashMap<>();
    List<String> results = plan.outputRoots();
    for (Source source : sources) {
      String flag = "--" + Text.of(source.role()) + " " + source.folder();
      if (!storage.isFolder(source.folder())) {
        throw new BadInputException(flag + " is not a folder: check the path.");
      }
      String canonical = storage.canonical(source.folder());
      if (results.contains(canonical)) {
        throw new BadInputException(
            flag + " is also the output folder: choose another, or a subfolder of it.");
      }
      byFolder.computeIfAbsent(canonical, folder -> new ArrayList<>()).add(source);
    }
    Set<String> roots = new HashSet<>(byFolder.keySet());
    roots.addAll(results);
    for (List<Source> sharers : byFolder.values()) {
      String folder = sharers.get(0).folder();
      List<String> names = Listing.of(storage, folder, roots, plan);
      divide(names, sharers);
      noteUnused(folder, names, sharers, plan);
    }
  }

  Side side(Role role) {
    return Objects.requireNonNull(sides.get(role));
  }

  Optional<Side> optional(Role role) {
    return Optional.ofNullable(sides.get(role));
  }

  private void divide(List<String> names, List<Source> sharers) {
    Set<String> claimed = new HashSet<>();
    for (Source source : sharers) {
      NamePattern pattern = source.pattern();
      if (pattern != null) {
        List<FrameFile> files =
            names.stream()
                .filter(name -> !claimed.contains(name))
                .flatMap(name -> pattern.match(name).stream())
                .toList();
        files.forEach(file -> claimed.add(file.name()));
        put(source, files, files);
      }
    }
    List<FrameFile> rest =
        names.stream()
            .filter(name -> Names.isImage(name) && !claimed.contains(name))
            .map(name -> FrameFile.of(name, Names.stem(name)))
            .toList();
    for (Source source : sharers) {
      if (source.pattern() == null) {
        List<FrameFile> offered = rest;
        rest = sharers.size() == 1 ? takeAll(source, rest) : takeMarked(source, rest);
        boolean imagesAreDepth =
            sharers.size() == 1 ? !offered.isEmpty() : !marked(offered, Role.DEPTH).isEmpty();
        if (source.role() == Role.DEPTH && !imagesAreDepth && takeScans(source, names)) {
          rest = offered;
        }
      }
    }
  }

  private boolean takeScans(Source source, List<String> names) {
    List<FrameFile> scans =
        names.stream()
            .filter(Names::isScan)
            .map(name -> FrameFile.of(name, Names.stem(name)))
            .toList();
    // A mesh beside a folder's images is no frame.
    if (scans.size() <= side(Role.DEPTH).files().size() / 2) {
      return false;
    }
    put(source, scans, scans);
    return true;
  }

  /** In a folder of its own, a file gives way only to a namesake that is marked for the role. */
  private List<FrameFile> takeAll(Source source, List<FrameFile> files) {
    // An extension marks nothing here, or 1.npy would push out 01.png.
    List<FrameFile> labelled =
        marked(files, source.role()).stream()
            .filter(file -> Role.namedIn(Words.of(Names.fileName(file.name()))).isPresent())
            .toList();
    List<FrameFile> taken = withoutRivals(files, labelled);
    if (source.role() == Role.DEPTH && !guided && !marked(taken, Role.DEPTH).isEmpty()) {
      // No other role claims the pictures that lie among the depth maps.
      taken = taken.stream().filter(file -> !file.role().equals(Optional.of(Role.GUIDE))).toList();
    }
    put(source, taken, taken);
    return List.of();
  }

  /** In a shared folder the marks decide. Unmarked files are guides, or else the depth maps. */
  private List<FrameFile> takeMarked(Source source, List<FrameFile> files) {
    List<FrameFile> marked = marked(files, source.role());
    List<FrameFile> taken = new ArrayList<>(marked);
    if (source.role() == Role.GUIDE || (source.role() == Role.DEPTH && marked.isEmpty())) {
      files.stream().filter(file -> file.role().isEmpty()).forEach(taken::add);
    }
    put(source, withoutRivals(taken, marked), marked);
    Set<FrameFile> gone = new HashSet<>(taken);
    return files.stream().filter(file -> !gone.contains(file)).toList();
  }

  private static List<FrameFile> marked(List<FrameFile> files, Role role) {
    return files.stream().filter(file -> file.role().equals(Optional.of(role))).toList();
  }

  /** Only a label sets a rival apart: {@code a.png} and {@code a.jpg} have an equal claim. */
  private static List<FrameFile> withoutRivals(List<FrameFile> files, List<FrameFile> marked) {
    Set<String> keys = marked.stream().map(FrameFile::key).collect(toSet());
    Set<String> stems = marked.stream().map(FrameFile::stem).collect(toSet());
    return files.stream()
        .filter(file -> stems.contains(file.stem()) || !keys.contains(file.key()))
        .toList();
  }

  private void put(Source source, List<FrameFile> files, List<FrameFile> sure) {
    sides.put(source.role(), new Side(source.role(), source.folder(), files, new HashSet<>(sure)));
  }

  private void noteUnused(
      String folder, List<String> names, List<Source> sharers, PlanBuilder plan) {
    Set<String> taken =
        sharers.stream()
            .flatMap(source -> side(source.role()).files().stream())
            .map(FrameFile::name)
            .collect(toSet());
    List<String> unused = names.stream().filter(name -> !taken.contains(name)).toList();
    if (!unused.isEmpty()) {
      plan.note(
          "Ignored %s other file%s in %s, such as %s."
              .formatted(unused.size(), unused.size() == 1 ? "" : "s", folder, unused.get(0)));
    }
  }
}
