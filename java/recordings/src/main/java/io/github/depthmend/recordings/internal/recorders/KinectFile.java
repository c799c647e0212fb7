package io.github.depthmend.recordings.internal.recorders;

import io.github.depthmend.io.Calibration;
import java.util.function.Consumer;
import io.github.depthmend.recordings.internal.contents.Contents;
import io.github.depthmend.io.DepthFileException;
import io.github.depthmend.recordings.internal.bytes.FileBytes;
import java.io.IOException;
import io.github.depthmend.io.InputFile;
import io.github.depthmend.recordings.internal.contents.Kind;
import java.util.List;
import io.github.depthmend.recordings.internal.containers.Matroska;
import java.util.Optional;
import io.github.depthmend.Pose;
import io.github.depthmend.Rig;
import io.github.depthmend.recordings.internal.contents.Setup;
import io.github.depthmend.recordings.internal.contents.TrackBuilder;
import io.github.depthmend.recordings.internal.contents.View;

/** The Matroska files of the Azure Kinect and the Orbbec Femto. */
record KinectFile(List<InputFile> attached) implements Setup {
  

  static void read(Contents contents) throws IOException {
    Matroska.Annex annex;
    try (FileBytes file = new FileBytes(contents.location)) {
      annex = Matroska.read(file, contents);
    }
    contents.origin = nanos(annex, "K4A_START_OFFSET_NS");
    for (TrackBuilder track : contents.tracks) {
      // Rigs of several cameras delay their lasers, so that those do not blind each other.
      track.delay = track.kind == Kind.DEPTH || isInfrared(track) ? nanos(annex, "K4A_DEPTH_DELAY_NS") : 0;
    }
    if (!annex.calibrations().isEmpty()) {
      contents.setup = new KinectFile(annex.calibrations().subList(0, 1));
    }
  }

  private static long nanos(Matroska.Annex annex, String tag) {
    String text = annex.tags().getOrDefault(tag, "").strip();
    return text.matches("-?[0-9]{1,18}") ? Long.parseLong(text) : 0;
  }

  private static boolean isInfrared(TrackBuilder track) { return track.name.equalsIgnoreCase("IR"); }

  /** The infrared image comes from the depth's own camera. */
  @Override
  public Optional<Calibration> calibration(View depth, View guide, Consumer<String> notes) throws DepthFileException {
    Calibration whole = Calibration.of(attached);
    if (!isInfrared(guide.track()) && !guide.equals(depth)) {
      return Optional.of(whole);
    }
    // As a rig of two cameras it is registered, which leaves what lies outside the lit field empty.
    return whole.fit(depth.width(), depth.height(), 0, 0, note -> {}).rig().map(Rig::guide)
        .map(camera -> Calibration.of(attached.get(0).name(), Rig.of(camera, camera, Pose.identity())));
  }
}
