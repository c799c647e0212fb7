package io.github.depthmend.batch.internal.run;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Tells each failure, but only the first few of the notes that many frames share. */
final class Repeats {
  private static final int MOST = 3;

  private final Map<String, Integer> counts = new HashMap<>();

  List<String> toTell(Outcome outcome) {
    if (outcome.status() != Outcome.Status.RESTORED) {
      return outcome.remarks();
    }
    List<String> told = new ArrayList<>();
    for (String note : outcome.remarks()) {
      // Names and numbers are what differs from frame to frame.
      int count = counts.merge(note.replaceAll("\\S*[0-9/.\\\\]\\S+|[0-9]", ""), 1, Integer::sum);
      if (count <= MOST) {
        told.add(
            count < MOST ? note : note + " Further notes of this kind are only in the report.");
      }
    }
    return told;
  }
}
