package io.github.depthmend.batch.internal.run;

import io.github.depthmend.ResultPlane;
import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** The folders that results go to. */
record Destination(String output, SortedMap<ResultPlane, String> planes) implements Serializable {
  List<String> folders() {
    return Stream.concat(Stream.of(output), planes.values().stream()).toList();
  }

  Destination withLocations(UnaryOperator<String> change) {
    SortedMap<ResultPlane, String> moved = new TreeMap<>(planes);
    moved.replaceAll((plane, location) -> change.apply(location));
    return new Destination(change.apply(output), moved);
  }

  /** Keeps later runs from taking what is in them for inputs. */
  void mark(Storage storage) throws IOException {
    for (String folder : folders()) {
      String state = Names.join(folder, Names.STATE_FOLDER);
      if (!storage.isFolder(state)) {
        storage.write(Names.join(state, "results"), new byte[0]);
      }
    }
  }
}
