package io.github.depthmend.recordings.internal.messages;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** What the names of ROS's topics say by custom. */
public final class TopicNames {
  private static final String NO_DEPTH =
      "ir|infra|infrared|amplitude|intensity|confidence|uncertainty|disparity";

  private TopicNames() {}

  /** Without the camera that it is aligned to: aligned_depth_to_infra1 is no infrared image. */
  private static List<String> words(String topic) {
    return List.of(
        topic.toLowerCase(Locale.ROOT).replaceAll("_to_[a-z0-9]+", "").split("[^a-z]+", -1));
  }

  /**
   * The last word that tells what it shows: /ir_camera/depth is depth, and /depth_camera/ir is not.
   */
  private static String subject(String topic) {
    return words(topic).stream()
        .filter(word -> word.matches(NO_DEPTH + "|depth|colou?r|rgb"))
        .reduce("", (earlier, later) -> later);
  }

  public static boolean saysDepth(String topic) {
    return subject(topic).equals("depth");
  }

  /** Such images have the encodings of depth. */
  public static boolean saysNoDepth(String topic) {
    return subject(topic).matches(NO_DEPTH);
  }

  /** They say something of the depth, and show no scene. */
  public static boolean isByProduct(String topic) {
    return subject(topic).matches("confidence|uncertainty|disparity");
  }

  /** Whether a driver has moved it into another camera's view. */
  public static boolean isAligned(String topic) {
    return topic.matches("(?is).*(aligned|registered|transformed|(depth|rgb|color|ir)_to_).*");
  }

  public static boolean isRectified(String topic) {
    return topic.matches("(?s).*(_rect|rect_|/rect).*");
  }

  public static String withoutTransport(String topic) {
    return topic.replaceFirst(
        "/(compressed|compressedDepth|zstd|theora|ffmpeg|foxglove|h26[45])$", "");
  }

  /** What image_proc's versions of one image, and their transports, share. */
  public static String camera(String topic) {
    return withoutTransport(topic).replaceFirst("/image(_(raw|rect|color|mono))*$", "/image");
  }

  /** With its last slash. */
  public static String namespace(String topic) {
    return topic.substring(0, topic.lastIndexOf('/') + 1);
  }

  /** How many letters two names share at their start. */
  public static int sharedStart(String one, String other) {
    int first = Arrays.mismatch(one.toCharArray(), other.toCharArray());
    return first < 0 ? one.length() : first;
  }
}
