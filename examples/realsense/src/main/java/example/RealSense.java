package example;

import static org.bytedeco.librealsense2.global.realsense2.*;

import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.bytedeco.javacpp.Loader;
import org.bytedeco.javacpp.Pointer;
import org.bytedeco.librealsense2.*;

/** The SDK's C API, as far as pairs of depth and colour need it. Nothing here is depthmend's. */
final class RealSense implements AutoCloseable {
  /** It is valid until the next pair is asked for. */
  record Image(rs2_frame frame) {
    int width() {
      return ask(error -> rs2_get_frame_width(frame, error));
    }

    int height() {
      return ask(error -> rs2_get_frame_height(frame, error));
    }

    int stride() {
      return ask(error -> rs2_get_frame_stride_in_bytes(frame, error));
    }

    ByteBuffer pixels() {
      Pointer start = ask(error -> rs2_get_frame_data(frame, error));
      return start.capacity((long) stride() * height()).asByteBuffer();
    }

    /** The metres in one step of depth. */
    float unit() {
      return ask(error -> rs2_depth_frame_get_units(frame, error));
    }

    double milliseconds() {
      return ask(error -> rs2_get_frame_timestamp(frame, error));
    }

    rs2_intrinsics intrinsics() {
      rs2_intrinsics intrinsics = new rs2_intrinsics();
      run(error -> rs2_get_video_stream_intrinsics(profile(), intrinsics, error));
      return intrinsics;
    }

    rs2_extrinsics extrinsicsTo(Image other) {
      rs2_extrinsics extrinsics = new rs2_extrinsics();
      run(error -> rs2_get_extrinsics(profile(), other.profile(), extrinsics, error));
      return extrinsics;
    }

    private rs2_stream_profile profile() {
      return ask(error -> rs2_get_frame_stream_profile(frame, error));
    }

    private boolean isDepth() {
      return ask(error -> rs2_is_frame_extendable_to(frame, RS2_EXTENSION_DEPTH_FRAME, error)) != 0;
    }
  }

  // On a Linux without USB, as in a container, the SDK's own libusb crashes even for a recording.
  // The system's, from the package libusb-1.0-0, takes its place if it is loaded first.
  static {
    if (Loader.getPlatform().startsWith("linux") && !Files.exists(Path.of("/dev/bus/usb"))) {
      Loader.loadGlobal("libusb-1.0.so.0");
    }
  }

  private final rs2_context context = ask(error -> rs2_create_context(RS2_API_VERSION, error));
  private final rs2_pipeline pipeline = ask(error -> rs2_create_pipeline(context, error));
  private final List<Image> images = new ArrayList<>();
  private final int patienceMilliseconds;

  /** Plays a recording once, or with null opens the first camera. */
  RealSense(String recording) {
    patienceMilliseconds = recording == null ? 15_000 : 2_000;
    rs2_config config = ask(error -> rs2_create_config(error));
    if (recording != null) {
      run(error -> rs2_config_enable_device_from_file_repeat_option(config, recording, 0, error));
    }
    // Zeros leave the size and the rate to the device.
    run(
        error ->
            rs2_config_enable_stream(config, RS2_STREAM_DEPTH, -1, 0, 0, RS2_FORMAT_Z16, 0, error));
    run(
        error ->
            rs2_config_enable_stream(
                config, RS2_STREAM_COLOR, -1, 0, 0, RS2_FORMAT_RGB8, 0, error));
    if (recording != null) {
      playEveryFrame(config);
    }
    rs2_delete_pipeline_profile(
        ask(error -> rs2_pipeline_start_with_config(pipeline, config, error)));
    rs2_delete_config(config);
  }

  private void playEveryFrame(rs2_config config) {
    rs2_pipeline_profile profile = ask(error -> rs2_config_resolve(config, pipeline, error));
    rs2_device player = ask(error -> rs2_pipeline_profile_get_device(profile, error));
    run(error -> rs2_playback_device_set_real_time(player, 0, error));
    rs2_delete_device(player);
    rs2_delete_pipeline_profile(profile);
  }

  /** Waits for a pair with new depth. Returns false when no more come. */
  boolean next() {
    // The SDK repeats the depth if only the colour is new, which a stream would count twice.
    double last = images.isEmpty() ? Double.NaN : depth().milliseconds();
    while (nextPair()) {
      if (depth().milliseconds() != last) {
        return true;
      }
    }
    return false;
  }

  private boolean nextPair() {
    release();
    rs2_frame pair = new rs2_frame();
    if (ask(error -> rs2_pipeline_try_wait_for_frames(pipeline, pair, patienceMilliseconds, error))
        == 0) {
      return false;
    }
    for (int index : List.of(0, 1)) {
      images.add(new Image(ask(error -> rs2_extract_frame(pair, index, error))));
    }
    rs2_release_frame(pair);
    return true;
  }

  Image depth() {
    return images.get(images.get(0).isDepth() ? 0 : 1);
  }

  Image color() {
    return images.get(images.get(0).isDepth() ? 1 : 0);
  }

  private void release() {
    images.forEach(image -> rs2_release_frame(image.frame));
    images.clear();
  }

  @Override
  public void close() {
    release();
    run(error -> rs2_pipeline_stop(pipeline, error));
    rs2_delete_pipeline(pipeline);
    rs2_delete_context(context);
  }

  private static <T> T ask(Function<rs2_error, T> call) {
    rs2_error error = new rs2_error();
    T answer = call.apply(error);
    if (!error.isNull()) {
      String message = rs2_get_error_message(error).getString();
      rs2_free_error(error);
      throw new IllegalStateException("RealSense: " + message);
    }
    return answer;
  }

  private static void run(Consumer<rs2_error> call) {
    ask(
        error -> {
          call.accept(error);
          return null;
        });
  }
}
