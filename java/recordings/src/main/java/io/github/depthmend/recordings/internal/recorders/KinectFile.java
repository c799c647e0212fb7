package io.github.depthmend.recordings.internal.recorders;

import io.github.depthmend.Pose;
import io.github.depthmend.Rig;
import io.github.depthmend.io.Calibration;
import io.github.depthmend.io.DepthFileException;
import io.github.depthmend.io.InputFile;
import io.github.depthmend.recordings.internal.bytes.FileBytes;
import io.github.depthmend.recordings.internal.containers.Matroska;
import io.github.depthmend.recordings.internal.contents.Contents;
import io.github.depthmend.recordings.internal.contents.Footage;
import io.github.depthmend.recordings.internal.contents.Kind;
import io.github.depthmend.recordings.internal.contents.Setup;
import io.github.depthmend.recordings.internal.contents.View;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The Matroska files of the Azure Kinect and the Orbbec Femto. */
final class KinectFile implements Setup {
  private final InputFile attached;
  private @Nullable Calibration parsed;

  private KinectFile(InputFile attached) {
    this.attached = attached;
  }

  static void read(Contents contents) throws IOException {
    Matroska.Annex annex;
    try (FileBytes file = new FileBytes(contents.location)) {
      annex = Matroska.read(file, contents);
    }
    contents.origin = nanos(annex, "K4A_START_OFFSET_NS");
    for (Footage track : contents.tracks) {
      // Rigs of several cameras delay their lasers, so that those do not blind each other.
      track.delay =
          track.kind == Kind.DEPTH || isInfrared(track) ? nanos(annex, "K4A_DEPTH_DELAY_NS") : 0;
    }
    if (!annex.calibrations().isEmpty()) {
      contents.setup = new KinectFile(annex.calibrations().get(0));
    }
  }

  private static long nanos(Matroska.Annex annex, String tag) {
    String text = annex.tags().getOrDefault(tag, "").strip();
    return text.matches("-?[0-9]{1,18}") ? Long.parseLong(text) : 0;
  }

  private static boolean isInfrared(Footage track) {
    return track.name.equalsIgnoreCase("IR");
  }

  /** Not before it is needed, since the user may give a calibration in place of a damaged one. */
  private synchronized Calibration parsed() throws DepthFileException {
    if (parsed == null) {
      parsed = Calibration.of(List.of(attached));
    }
    return parsed;
  }

  /** The infrared image comes from the depth's own camera. */
  @Override
  public Optional<Calibration> calibration(View depth, View guide, Consumer<String> notes)
      throws DepthFileException {
    Calibration whole = parsed();
    if (!isInfrared(guide.track()) && !guide.equals(depth)) {
      return Optional.of(whole);
    }
    // As a rig of two cameras it is registered, which leaves what lies outside the lit field empty.
    return whole
        .fit(depth.width(), depth.height(), 0, 0, note -> {})
        .rig()
        .map(Rig::guide)
        .map(camera -> Calibration.of(attached.name(), Rig.of(camera, camera, Pose.identity())));
  }
}
