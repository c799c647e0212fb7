package io.github.depthmend.batch.internal.record;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/** Tells each cause once, however many frames share it, and sums up the rest at the end. */
public final class Repeats {
  private static final int MOST_NAMED = 5;

  /** Names and numbers are what differs from frame to frame. */
  private static final Pattern PARTICULARS = Pattern.compile("\\S*[0-9/.\\\\]\\S+|-?[0-9]");

  private final Set<String> causes = new HashSet<>();
  private final List<String> skipped = new ArrayList<>();
  private int notes;

  public List<String> toTell(Outcome outcome) {
    List<String> told = new ArrayList<>();
    for (String remark : outcome.remarks()) {
      String cause = remark;
      for (String file : outcome.files()) {
        cause = cause.replace(file, "./file");
      }
      if (isNew(cause)) {
        told.add(remark);
      } else if (outcome.status() == Outcome.Status.RESTORED) {
        notes++;
      } else {
        skipped.add(outcome.files().stream().findFirst().orElse("a folder"));
      }
    }
    return told;
  }

  public boolean isNew(String remark) {
    return causes.add(PARTICULARS.matcher(remark).replaceAll(""));
  }

  /** What was held back. */
  public List<String> summary(boolean reported) {
    String where = reported ? "the report" : "--report FILE";
    List<String> lines = new ArrayList<>();
    if (notes > 0) {
      lines.add(
          "The notes above recur %s time%s on other frames, as %s shows."
              .formatted(notes, notes == 1 ? "" : "s", where));
    }
    if (!skipped.isEmpty()) {
      lines.add(
          "Also skipped for the causes above: %s%s."
              .formatted(
                  String.join(", ", skipped.subList(0, Math.min(MOST_NAMED, skipped.size()))),
                  skipped.size() > MOST_NAMED
                      ? ", and %s more that %s names".formatted(skipped.size() - MOST_NAMED, where)
                      : ""));
    }
    return lines;
  }
}
