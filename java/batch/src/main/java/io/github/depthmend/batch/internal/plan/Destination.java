package io.github.depthmend.batch.internal.plan;

import io.github.depthmend.batch.internal.storage.Names;
import io.github.depthmend.batch.internal.storage.Storage;
import io.github.depthmend.frame.internal.output.Extra;
import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * Where results go.
 *
 * @param output a folder, or the file of a bag
 * @param extras the folder of each kind of file beside the results
 */
public record Destination(String output, SortedMap<Extra, String> extras, boolean isBag)
    implements Serializable {
  List<String> folders() {
    return Stream.concat(isBag ? Stream.empty() : Stream.of(output), extras.values().stream())
        .toList();
  }

  public Destination withLocations(UnaryOperator<String> change) {
    SortedMap<Extra, String> moved = new TreeMap<>(extras);
    moved.replaceAll((extra, location) -> change.apply(location));
    return new Destination(change.apply(output), moved, isBag);
  }

  /** Keeps later runs from taking what is in them for inputs. */
  public void mark(Storage storage) throws IOException {
    for (String folder : folders()) {
      String state = Names.join(folder, Names.STATE_FOLDER);
      if (!storage.isFolder(state)) {
        storage.write(Names.join(state, "results"), new byte[0]);
      }
    }
  }
}
