package io.github.depthmend.recordings.internal.output;

import static io.github.depthmend.recordings.internal.messages.TopicNames.namespace;
import static io.github.depthmend.recordings.internal.messages.TopicNames.withoutTransport;

import io.github.depthmend.recordings.Frames;
import io.github.depthmend.recordings.Track;

/**
 * The names in a new bag.
 *
 * @param depth the topic of the restored depth, as an uncompressed image
 * @param guide the topic that the guides were read from, or empty
 * @param frameId the axes of the guide's camera
 */
public record BagTopics(String depth, String guide, String frameId) {
  private static final BagTopics STANDARD =
      new BagTopics("/camera/depth/image_raw", "", "camera_optical_frame");

  /** For frames that come from no bag. */
  public static BagTopics standard() {
    return STANDARD;
  }

  /** A bag's depth keeps its topic, so that what read the old bag reads the new one. */
  public static BagTopics of(Frames frames) {
    String depth = withoutTransport(frames.depthTrack().name());
    String frameId = frames.frameId(0).orElse(STANDARD.frameId);
    if (frames.depthTrack().kind() == Track.Kind.POINTS) {
      // A scan's topic has another type, and stays of use.
      return new BagTopics("/depthmend/depth/image_raw", "", frameId);
    }
    String guide = frames.hasGuide() ? withoutTransport(frames.guideTrack().name()) : "";
    boolean isTopic = depth.startsWith("/") || frames.frameId(0).isPresent();
    return isTopic ? new BagTopics(depth, guide, frameId) : STANDARD;
  }

  /** Where image_transport looks for it. */
  String cameraInfo() {
    return namespace(depth) + "camera_info";
  }

  /** Whether that topic is also where the guide's own CameraInfo belongs. */
  boolean sharesCameraInfo() {
    return !guide.isEmpty() && namespace(guide).equals(namespace(depth));
  }

  String uncertainty() {
    return namespace(depth) + "uncertainty";
  }
}
