package io.github.depthmend.batch.internal.pairing;

import io.github.depthmend.batch.internal.pairing.InputFolders.Side;
import io.github.depthmend.batch.internal.plan.PlanBuilder;
import io.github.depthmend.batch.internal.plan.Rejection;
import io.github.depthmend.frame.internal.text.BadInputException;
import io.github.depthmend.frame.internal.text.Text;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;

/** Pairs each depth file with its guide and confidence map. */
public final class FolderPairing {
  private final Partners.Rule rule;
  private final double tolerance;
  private final PlanBuilder plan;

  public FolderPairing(Partners.Rule rule, double toleranceSeconds, PlanBuilder plan) {
    this.rule = rule;
    this.tolerance = toleranceSeconds;
    this.plan = plan;
  }

  public void pair(InputFolders folders, boolean allowSpareGuides) {
    Side depths = requireFiles(folders.side(Role.DEPTH));
    Search guides =
        folders
            .optional(Role.GUIDE)
            .map(side -> new Search(depths, requireFiles(side)))
            .orElse(null);
    Search confidences =
        folders
            .optional(Role.CONFIDENCE)
            .map(side -> new Search(depths, requireFiles(side)))
            .orElse(null);
    for (FrameFile depth : depths.files()) {
      String guide = null;
      try {
        guide = guides == null ? null : guides.partnerOf(depth);
        String confidence = confidences == null ? null : confidences.partnerOf(depth);
        plan.add(depth.name(), depths.locate(depth), guide, confidence, null);
      } catch (BadInputException e) {
        String message = depths.locate(depth) + " " + e.getMessage();
        plan.reject(new Rejection(true, depths.locate(depth), guide, message));
      }
    }
    if (guides != null) {
      guides.accountForSpares(allowSpareGuides);
    }
  }

  private static Side requireFiles(Side side) {
    if (side.files().isEmpty()) {
      throw new BadInputException(
          "No %s was found in %s: check the path, or name them with --%s-pattern."
              .formatted(side.role().noun(), side.folder(), Text.of(side.role())));
    }
    return side;
  }

  /** The words that all of several names have, such as a sensor's name. */
  private static Set<String> commonWords(List<FrameFile> files) {
    Set<String> common = new TreeSet<>(files.get(0).words());
    files.forEach(file -> common.retainAll(file.words()));
    boolean namesRemain = files.stream().allMatch(file -> file.words().size() > common.size());
    return namesRemain ? common : Set.of();
  }

  /** The search for one kind of partner. */
  private final class Search {
    private final Side side;
    private final Partners partners;
    private final Function<FrameFile, List<FrameFile>> finder;
    private final Set<String> used = new HashSet<>();

    Search(Side depths, Side side) {
      this.side = side;
      this.partners = new Partners(side.files(), rule, tolerance);
      boolean namesMatch = depths.files().stream().anyMatch(depth -> !partners.of(depth).isEmpty());
      this.finder = namesMatch ? partners::of : ignoringCommonWords(depths.files());
    }

    /** The last resort, for labels that are not known here. */
    private Function<FrameFile, List<FrameFile>> ignoringCommonWords(List<FrameFile> depths) {
      Set<String> ours = commonWords(depths);
      Set<String> theirs = commonWords(side.files());
      Partners bare =
          new Partners(side.files().stream().map(f -> f.without(theirs)).toList(), rule, tolerance);
      if (depths.stream().allMatch(depth -> bare.of(depth.without(ours)).isEmpty())) {
        return byTimeAlone(depths);
      }
      plan.note(
          "Paired by ignoring %s in the name of every depth map, and %s in that of every %s."
              .formatted(ours, theirs, side.role().noun()));
      return depth -> bare.of(depth.without(ours));
    }

    private Function<FrameFile, List<FrameFile>> byTimeAlone(List<FrameFile> depths) {
      Partners timed =
          new Partners(
              side.files().stream().map(FrameFile::withTimeAlone).toList(), rule, tolerance);
      if (rule == Partners.Rule.NAME
          || depths.stream().allMatch(depth -> timed.of(depth.withTimeAlone()).isEmpty())) {
        return partners::of;
      }
      plan.note("Paired by the time in each name alone.");
      return depth -> timed.of(depth.withTimeAlone());
    }

    String partnerOf(FrameFile depth) {
      List<FrameFile> found = finder.apply(depth);
      found.forEach(file -> used.add(file.name()));
      if (found.size() == 1) {
        return side.locate(found.get(0));
      }
      throw new BadInputException(found.isEmpty() ? whyNone(depth) : whyNotOne(found));
    }

    private String whyNone(FrameFile depth) {
      String start = "has no %s in %s".formatted(side.role().noun(), side.folder());
      return partners
          .gap(depth)
          .map(
              gap ->
                  "%s, as the nearest is %s s away: raise --max-time-difference to use it."
                      .formatted(start, Text.number(gap.doubleValue(), 3)))
          .orElse(start + ": add it, or pair the files with patterns, --pair time or --list.");
    }

    private String whyNotOne(List<FrameFile> found) {
      return "fits both %s and %s: remove one, or choose with --%s-pattern."
          .formatted(side.locate(found.get(0)), side.locate(found.get(1)), Text.of(side.role()));
    }

    /** Cameras run at their own rates, so only a guide that is paired by name lacks something. */
    void accountForSpares(boolean allowed) {
      int spares = 0;
      for (FrameFile file : side.files()) {
        if (used.contains(file.name())) {
          continue;
        }
        if (allowed || partners.isTimed(file) || !side.sure().contains(file)) {
          spares++;
        } else {
          String guide = side.locate(file);
          String message = guide + " has no depth map: add it, or add --allow-spare-guides.";
          plan.reject(new Rejection(true, null, guide, message));
        }
      }
      if (spares > 0) {
        plan.note("No depth map needs %s of the images in %s.".formatted(spares, side.folder()));
      }
    }
  }
}
