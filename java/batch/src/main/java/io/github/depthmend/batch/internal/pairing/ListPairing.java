package io.github.depthmend.batch.internal.pairing;

import io.github.depthmend.batch.internal.pairing.ListTable.Column;
import io.github.depthmend.batch.internal.pairing.ListTable.Row;
import io.github.depthmend.batch.internal.plan.PlanBuilder;
import io.github.depthmend.batch.internal.plan.Rejection;
import io.github.depthmend.batch.internal.storage.Names;
import io.github.depthmend.batch.internal.storage.Storage;
import io.github.depthmend.frame.internal.text.BadInputException;
import java.io.File;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Takes the frames from a CSV list. */
public final class ListPairing {
  private static final int LARGEST_LIST = 512 << 20;

  /** A leading slash, a drive letter, or the scheme and host of a URI. */
  private static final Pattern ROOT =
      Pattern.compile("^(/|[A-Za-z]:/|[A-Za-z][A-Za-z0-9+.-]+:(//[^/]*)?/)");

  private final Storage storage;
  private final String list;
  private final Map<Role, String> folders;
  private final PlanBuilder plan;

  /** An entry is relative to the folder of its role, or else to the list's own. */
  public ListPairing(Storage storage, String list, Map<Role, String> folders, PlanBuilder plan) {
    this.storage = storage;
    this.list = list;
    this.folders = folders;
    this.plan = plan;
  }

  public void pair() throws IOException {
    List<Row> rows =
        ListTable.parse(list, ListText.decode(list, storage.read(list, LARGEST_LIST), plan::note));
    if (rows.isEmpty()) {
      throw new BadInputException(list + " lists no frame: add a row for each, under the header.");
    }
    if (folders.containsKey(Role.CONFIDENCE)
        && !rows.get(0).cells().containsKey(Column.CONFIDENCE)) {
      throw new BadInputException(
          list + " has no confidence column: add it, or drop --confidence.");
    }
    if (!rows.get(0).cells().containsKey(Column.GUIDE)) {
      if (folders.containsKey(Role.GUIDE)) {
        throw new BadInputException(list + " has no guide column: add it, or drop --guide.");
      }
      plan.note(list + " has no guide column, so each depth map is restored alone.");
    }
    plan.protect(list);
    for (Row row : rows) {
      add(row);
    }
  }

  private void add(Row row) throws IOException {
    String entry = entry(Role.DEPTH, row.get(Column.DEPTH));
    String depth = locate(Role.DEPTH, entry);
    String guide = locate(Role.GUIDE, entry(Role.GUIDE, row.get(Column.GUIDE)));
    String confidence = locate(Role.CONFIDENCE, entry(Role.CONFIDENCE, row.get(Column.CONFIDENCE)));
    String line = "Line %s of %s ".formatted(row.line(), list);
    if (depth == null || (guide == null && row.cells().containsKey(Column.GUIDE))) {
      String lack = depth == null ? "names no depth map" : "names no guide for " + depth;
      plan.reject(new Rejection(true, depth, guide, line + lack + ": add it, or remove the row."));
      return;
    }
    try {
      if (row.overflows()) {
        throw new BadInputException(
            "has more cells than the header: put names that hold the separator in quotes.");
      }
      plan.add(outputName(row, entry, depth), depth, guide, confidence, null);
    } catch (BadInputException e) {
      plan.reject(new Rejection(false, depth, guide, line + e.getMessage()));
    }
  }

  /**
   * Spaces at the ends of a quoted cell belong to the name if a file has them, and else are
   * padding.
   */
  private String entry(Role role, String cell) {
    String quoted = withSlashes(cell);
    String bare = ListTable.trimmed(quoted);
    if (bare.equals(quoted)) {
      return bare;
    }
    try {
      storage.channel(location(role, quoted)).close();
      return quoted;
    } catch (IOException | BadInputException absent) {
      return bare;
    }
  }

  private @Nullable String locate(Role role, String entry) throws IOException {
    if (entry.isEmpty()) {
      return null;
    }
    plan.protect(location(role, entry));
    return location(role, entry);
  }

  private String location(Role role, String entry) {
    return ROOT.matcher(entry).find() ? entry : Names.join(folder(role), entry);
  }

  private String folder(Role role) {
    return folders.getOrDefault(role, Names.folder(list.replace(File.separatorChar, '/')));
  }

  private String outputName(Row row, String entry, String depth) throws IOException {
    // What follows an extension can only be padding.
    String chosen = withSlashes(row.get(Column.OUTPUT)).stripTrailing();
    if (!chosen.isEmpty()) {
      if (ROOT.matcher(chosen).find() || List.of(chosen.split("/", -1)).contains("..")) {
        throw new BadInputException(
            "has the output " + chosen + ": give a relative name inside the output folder.");
      }
      return confined(chosen);
    }

    if (!ROOT.matcher(entry).find()) {
      return confined(entry);
    }
    String base = Names.join(storage.canonical(Names.join(folder(Role.DEPTH), ".")), "");
    String full = Names.join(storage.canonical(Names.folder(depth)), Names.fileName(depth));
    return confined(full.startsWith(base) ? full.substring(base.length()) : entry);
  }

  /** Drops the root, and each ".." that would climb out. */
  private static String confined(String path) {
    List<String> parts = new ArrayList<>();
    for (String part : ROOT.matcher(path).replaceFirst("").split("/", -1)) {
      if (part.equals("..") && !parts.isEmpty()) {
        parts.remove(parts.size() - 1);
      } else if (!List.of("", ".", "..").contains(part)) {
        parts.add(part);
      }
    }
    if (parts.isEmpty()) {
      throw new BadInputException("has " + path + " where a file's name belongs: correct it.");
    }
    return String.join("/", parts);
  }

  /** Lists are often made on Windows and used elsewhere. */
  private static String withSlashes(String entry) {
    return entry.replace('\\', '/');
  }
}
