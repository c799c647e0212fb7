package io.github.depthmend.io.internal.calibration;

import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What a calibration leaves open, and the user or a frame's names settle.
 *
 * @param depthFile the path of the frame's depth map, or empty
 * @param guideFile that of its guide
 * @param rectified which images are, or null to go by those names
 * @param cameras the names of the depth's camera and the guide's, or none
 */
public record Choices(
    String depthFile, String guideFile, @Nullable Rectified rectified, List<String> cameras) {
  public static final Choices OPEN = new Choices("", "", null, List.of());

  /** As in ROS's image_rect_color, in the name of the file or its folder. */
  private static final Pattern RECTIFIED =
      Pattern.compile("(?is)(?<![a-z])rect(ified)?(?![a-z])[^/\\\\]*([/\\\\][^/\\\\]*)?$");

  public record Rectified(boolean depth, boolean guide) {}

  public Choices forFiles(String depth, String guide) {
    return new Choices(depth, guide, rectified, cameras);
  }

  public Choices withRectified(boolean depth, boolean guide) {
    return new Choices(depthFile, guideFile, new Rectified(depth, guide), cameras);
  }

  public Choices withCameras(String depth, String guide) {
    return new Choices(depthFile, guideFile, rectified, List.of(depth, guide));
  }

  /** Empty if neither the user nor the file's name says. */
  Optional<Boolean> isRectified(Role role) {
    if (rectified != null) {
      return Optional.of(role == Role.DEPTH ? rectified.depth : rectified.guide);
    }
    return RECTIFIED.matcher(role == Role.DEPTH ? depthFile : guideFile).find()
        ? Optional.of(true)
        : Optional.empty();
  }
}
