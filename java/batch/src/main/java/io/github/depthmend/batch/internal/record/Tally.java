package io.github.depthmend.batch.internal.record;

import io.github.depthmend.batch.internal.record.Outcome.Status;
import io.github.depthmend.frame.internal.text.Text;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.Collectors;

/** How many frames ended in each way. */
public final class Tally implements Serializable {
  private static final long serialVersionUID = 1;

  private final int[] counts = new int[Status.values().length];

  public void add(Status status) {
    counts[index(status)]++;
  }

  public void add(Tally other) {
    Arrays.setAll(counts, index -> counts[index] + other.counts[index]);
  }

  public int count(Status status) {
    return counts[index(status)];
  }

  public boolean isClean() {
    return count(Status.FAILED) + count(Status.UNPAIRED) == 0;
  }

  @SuppressWarnings("EnumOrdinal") // The counts are never stored.
  private static int index(Status status) {
    return status.ordinal();
  }

  /** As in "98 restored, 2 failed". */
  @Override
  public String toString() {
    return Arrays.stream(Status.values())
        .filter(status -> status == Status.RESTORED || count(status) > 0)
        .map(status -> count(status) + " " + Text.of(status))
        .collect(Collectors.joining(", "));
  }
}
