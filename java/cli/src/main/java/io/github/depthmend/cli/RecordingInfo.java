package io.github.depthmend.cli;

import io.github.depthmend.Camera;
import io.github.depthmend.Rig;
import io.github.depthmend.frame.internal.text.Messages;
import io.github.depthmend.frame.internal.text.Text;
import io.github.depthmend.io.DepthFileException;
import io.github.depthmend.io.Frame;
import io.github.depthmend.recordings.Frames;
import io.github.depthmend.recordings.Recording;
import io.github.depthmend.recordings.Selection;
import io.github.depthmend.recordings.Track;
import java.io.IOException;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** What {@code info} says of a recording. */
final class RecordingInfo {
  private RecordingInfo() {}

  static void print(
      String name,
      Recording recording,
      Selection selection,
      PrintWriter out,
      Consumer<String> notes)
      throws IOException {
    Duration longest =
        recording.tracks().stream()
            .map(Track::duration)
            .max(Comparator.naturalOrder())
            .orElse(Duration.ZERO);
    new Table()
        .row("Recording", name)
        .row("Format", recording.format())
        .row("Duration", Text.number(longest.toNanos() / 1e9, 4) + " s")
        .print(out);
    out.println();
    Table streams = new Table().row("Stream", "Kind", "Format", "Size", "Frames", "Rate", "Unit");
    for (Track track :
        recording.tracks().stream().filter(track -> track.kind() != Track.Kind.OTHER).toList()) {
      streams.row(
          printable(track.name()),
          Text.of(track.kind()),
          printable(track.format()),
          track.width() == 0 ? "" : track.width() + " x " + track.height(),
          Integer.toString(track.size()),
          track.duration().isZero()
              ? ""
              : Text.number((track.size() - 1) * 1e9 / track.duration().toNanos(), 3) + "/s",
          track.unit().isEmpty() ? "" : Text.number(track.unit().getAsDouble(), 6) + " m");
    }
    streams.print(out);
    if (!recording.topics().isEmpty()) {
      Table others = new Table().row("Other stream", "Type", "Messages", "Use");
      recording
          .topics()
          .forEach(
              topic ->
                  others.row(
                      printable(topic.name()),
                      printable(topic.type()),
                      Long.toString(topic.size()),
                      printable(topic.use())));
      out.println();
      others.print(out);
    }
    List<String> remarks = new ArrayList<>(recording.notes());
    remarks.addAll(recording.damage());
    out.println();
    describe(recording, selection, remarks).print(out);
    remarks.forEach(notes);
  }

  /** A file's own text must not steer the terminal. */
  private static String printable(String text) {
    return text.replaceAll("\\p{Cc}", "?");
  }

  /** What a batch with the same flags would take. */
  private static Table describe(Recording recording, Selection selection, List<String> remarks)
      throws IOException {
    Table table = new Table();
    try {
      Frames frames = recording.frames(selection);
      remarks.addAll(frames.notes());
      table
          .row(
              "Pair",
              printable(
                  frames.depthTrack().name()
                      + (frames.hasGuide()
                          ? " with " + frames.guideTrack().name()
                          : " without a guide")))
          .row(
              "Frames",
              "%s; without a partner, %s of depth and %s of colour"
                  .formatted(frames.size(), frames.unpairedDepths(), frames.unpairedGuides()));
      Frame first = frames.read(0);
      remarks.addAll(first.notes());
      first
          .capture()
          .rig()
          .ifPresentOrElse(
              rig -> describe(rig, first, table), () -> table.row("Calibration", "none"));
      int posed = 0;
      for (int i = 0; i < frames.size(); i++) {
        posed += frames.pose(i).isPresent() ? 1 : 0;
      }
      return table.row(
          "Poses",
          posed == 0 ? "none" : posed == frames.size() ? "yes" : "for " + posed + " of the frames");
    } catch (DepthFileException e) {
      return table.row("Problem", Messages.withFlags(String.valueOf(e.getMessage())));
    }
  }

  private static void describe(Rig rig, Frame frame, Table table) {
    if (!frame.hasGuide()) {
      table.row("Depth camera", text(rig.guide()));
      return;
    }
    table
        .row(
            "Depth camera",
            rig.depth()
                .map(RecordingInfo::text)
                .orElse(
                    frame.points().isPresent() ? "none: it is a scanner" : "aligned to the guide"))
        .row("Guide camera", text(rig.guide()));
    if (!rig.isAligned()) {
      table
          .row("Rotation", text(rig.pose().rotation()))
          .row("Translation", text(rig.pose().translation()) + " m");
    }
  }

  private static String text(Camera camera) {
    boolean plain =
        !camera.isFisheye() && Arrays.stream(camera.distortion()).allMatch(value -> value == 0);
    return "fx, fy, cx, cy: "
        + text(camera.fx(), camera.fy(), camera.cx(), camera.cy())
        + (plain
            ? ""
            : (camera.isFisheye() ? "; fisheye: " : "; distortion: ") + text(camera.distortion()));
  }

  private static String text(double... values) {
    return Arrays.stream(values)
        .mapToObj(value -> Text.number(value, 6))
        .collect(Collectors.joining(", "));
  }
}
