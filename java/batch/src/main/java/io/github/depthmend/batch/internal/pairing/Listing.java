package io.github.depthmend.batch.internal.pairing;

import io.github.depthmend.batch.internal.plan.PlanBuilder;
import io.github.depthmend.batch.internal.plan.Rejection;
import io.github.depthmend.batch.internal.storage.Names;
import io.github.depthmend.batch.internal.storage.Storage;
import io.github.depthmend.frame.internal.text.BadInputException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Lists the visible files under a folder. */
final class Listing {
  /** What macOS archives and Synology drives put beside each picture. */
  private static final Set<String> SIDECAR_FOLDERS = Set.of("__MACOSX", "@eaDir");

  private final Storage storage;
  private final PlanBuilder plan;
  private final Set<String> closed;
  private final List<String> names = new ArrayList<>();

  private Listing(Storage storage, PlanBuilder plan, Set<String> closed) {
    this.storage = storage;
    this.plan = plan;
    this.closed = new HashSet<>(closed);
  }

  /**
   * Returns relative names, in order. Links are followed. The results of earlier runs are left out.
   *
   * @param roots the run's folders, in canonical form, which are not entered from another
   */
  static List<String> of(Storage storage, String root, Set<String> roots, PlanBuilder plan)
      throws IOException {
    Listing listing = new Listing(storage, plan, roots);
    listing.add(root, "");
    return listing.names;
  }

  private void add(String folder, String prefix) throws IOException {
    List<Storage.Child> children = new ArrayList<>(storage.children(folder));
    if (!prefix.isEmpty() && children.contains(new Storage.Child(Names.STATE_FOLDER, true))) {
      plan.note("Left out " + folder + ", which holds the results of an earlier run.");
      return;
    }
    children.sort(Comparator.comparing(Storage.Child::name));
    for (Storage.Child child : children) {
      if (child.name().startsWith(".") || SIDECAR_FOLDERS.contains(child.name())) {
        continue;
      }
      String location = Names.join(folder, child.name());
      if (child.isFolder()) {
        enter(location, prefix + child.name() + "/");
      } else {
        names.add(prefix + child.name());
        plan.protect(location);
      }
    }
  }

  private void enter(String folder, String prefix) throws IOException {
    try {
      String canonical = storage.canonical(folder);
      // Closed while it is being listed, so that a link back to it makes no loop.
      if (closed.add(canonical)) {
        add(folder, prefix);
        closed.remove(canonical);
      }
    } catch (BadInputException e) {
      plan.reject(new Rejection(false, null, null, String.valueOf(e.getMessage())));
    }
  }
}
