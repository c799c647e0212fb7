package io.github.depthmend.frame.internal.flags;

import io.github.depthmend.frame.internal.rig.PoseFix;
import io.github.depthmend.frame.internal.rig.RigChanges;
import io.github.depthmend.frame.internal.text.BadInputException;
import io.github.depthmend.io.Calibration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that settle what a calibration leaves open, or mend it. */
final class RigFlags {
  enum Rectified {
    NONE,
    DEPTH,
    GUIDE,
    BOTH
  }

  @Option(
      names = "--rectified",
      paramLabel = "WHICH",
      description =
          "The images that are rectified: none, depth, guide or both (default: by their names).")
  private @Nullable Rectified rectified;

  @Option(
      names = "--cameras",
      paramLabel = "DEPTH,GUIDE",
      description = "Which of a calibration's cameras took the images, as in cam0,cam2.")
  private @Nullable String cameras;

  @Option(
      names = "--fix-pose",
      paramLabel = "NAME",
      split = ",",
      description =
          "Mend the pose between the cameras: invert, transpose, millimetres, centimetres, body-axes,"
              + " guide-body-axes, depth-body-axes, opengl-axes or aligned.")
  private List<PoseFix> fixes = new ArrayList<>();

  @Option(
      names = "--undistort",
      description = "Give results in a pinhole camera, without the guide's lens distortion.")
  private boolean undistort;

  Calibration applyTo(Calibration calibration) {
    Calibration chosen =
        rectified == null
            ? calibration
            : calibration.withRectified(
                rectified == Rectified.DEPTH || rectified == Rectified.BOTH,
                rectified == Rectified.GUIDE || rectified == Rectified.BOTH);
    if (cameras == null) {
      return chosen;
    }
    String[] names = cameras.split(",", -1);
    if (names.length != 2) {
      throw new BadInputException(
          "--cameras is "
              + cameras
              + ", but must be two names, the depth's first, as in cam0,cam1.");
    }
    return chosen.withCameraNames(names[0].strip(), names[1].strip());
  }

  RigChanges changes() {
    return new RigChanges(List.copyOf(fixes), undistort);
  }

  Stream<String> warnings(boolean calibrated, boolean recorded) {
    return Stream.of(
            Map.entry("--rectified", rectified != null && !calibrated),
            Map.entry("--cameras", cameras != null && !calibrated),
            Map.entry("--fix-pose", !fixes.isEmpty() && !calibrated && !recorded),
            Map.entry("--undistort", undistort && !calibrated && !recorded))
        .filter(Map.Entry::getValue)
        .map(idle -> idle.getKey() + " has no effect without --calibration.");
  }
}
