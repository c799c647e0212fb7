package io.github.depthmend.recordings.internal.output;

import io.github.depthmend.recordings.Frames;

/**
 * The names in a new bag.
 *
 * @param depth the topic of the restored depth, as an uncompressed image
 * @param guide the topic that the guides were read from, or empty
 * @param frameId the axes of the guide's camera
 */
public record BagTopics(String depth, String guide, String frameId) {
  private static final BagTopics STANDARD =
      new BagTopics("/camera/depth/image_raw", "", "camera_color_optical_frame");

  /** For frames that come from no bag. */
  public static BagTopics standard() {
    return STANDARD;
  }

  /** A bag's depth keeps its topic, so that what read the old bag reads the new one. */
  public static BagTopics of(Frames frames) {
    String depth = uncompressed(frames.depthTrack().name());
    String guide = uncompressed(frames.guideTrack().name());
    return depth.startsWith("/") || frames.frameId(0).isPresent()
        ? new BagTopics(
            depth, guide.equals(depth) ? "" : guide, frames.frameId(0).orElse(STANDARD.frameId))
        : STANDARD;
  }

  /** image_transport puts each compressed form below the image's own topic. */
  static String uncompressed(String topic) {
    return topic.replaceFirst("(?<=.)/(compressedDepth|compressed|zstd)$", "");
  }

  /** Where image_transport looks for it. */
  String cameraInfo() {
    return namespace(depth) + "camera_info";
  }

  /** Whether the guide's own CameraInfo has that topic. */
  boolean sharesCameraInfo() {
    return !guide.isEmpty() && namespace(guide).equals(namespace(depth));
  }

  String uncertainty() {
    return namespace(depth) + "uncertainty";
  }

  private static String namespace(String topic) {
    return topic.substring(0, topic.lastIndexOf('/') + 1);
  }
}
