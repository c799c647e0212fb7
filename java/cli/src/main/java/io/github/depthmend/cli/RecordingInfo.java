package io.github.depthmend.cli;

import io.github.depthmend.Camera;
import io.github.depthmend.Capture;
import io.github.depthmend.Rig;
import io.github.depthmend.batch.internal.frame.Messages;
import io.github.depthmend.batch.internal.frame.Text;
import io.github.depthmend.io.DepthFileException;
import io.github.depthmend.recordings.Frames;
import io.github.depthmend.recordings.Recording;
import io.github.depthmend.recordings.Selection;
import io.github.depthmend.recordings.Track;
import java.io.IOException;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** What {@code info} says of a recording. */
final class RecordingInfo {
  private RecordingInfo() {}

  static void print(String name, Recording recording, PrintWriter out, Consumer<String> notes)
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
    for (Track track : recording.tracks()) {
      streams.row(
          track.name(),
          Text.of(track.kind()),
          track.format(),
          track.width() == 0 ? "" : track.width() + " x " + track.height(),
          Integer.toString(track.size()),
          track.duration().isZero()
              ? ""
              : Text.number((track.size() - 1) * 1e9 / track.duration().toNanos(), 3) + "/s",
          track.unit().isEmpty() ? "" : Text.number(track.unit().getAsDouble(), 6) + " m");
    }
    streams.print(out);
    recording.notes().forEach(notes);
    recording.damage().forEach(notes);
    for (Track depth : ofKind(recording, Track.Kind.DEPTH)) {
      List<Track> colors = ofKind(recording, Track.Kind.COLOR);
      for (Track guide : colors.isEmpty() ? ofKind(recording, Track.Kind.GREY) : colors) {
        out.println();
        describe(recording, depth, guide).print(out);
      }
    }
  }

  private static List<Track> ofKind(Recording recording, Track.Kind kind) {
    return recording.tracks().stream().filter(track -> track.kind() == kind).limit(4).toList();
  }

  private static Table describe(Recording recording, Track depth, Track guide) throws IOException {
    Table table = new Table().row("Pair", depth.name() + " with " + guide.name());
    try {
      Frames frames =
          recording.frames(
              Selection.standard().withDepthTrack(depth.name()).withGuideTrack(guide.name()));
      table.row(
          "Frames",
          "%s; without a partner, %s of depth and %s of colour"
              .formatted(frames.size(), frames.unpairedDepths(), frames.unpairedGuides()));
      Capture capture = frames.read(0).capture();
      capture
          .rig()
          .ifPresentOrElse(rig -> describe(rig, table), () -> table.row("Calibration", "none"));
      return table.row("Poses", capture.pose().isPresent() ? "yes" : "none");
    } catch (DepthFileException e) {
      return table.row("Problem", Messages.withFlags(String.valueOf(e.getMessage())));
    }
  }

  private static void describe(Rig rig, Table table) {
    table
        .row("Depth camera", rig.depth().map(RecordingInfo::text).orElse("aligned to the guide"))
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
