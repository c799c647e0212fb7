package io.github.depthmend.recordings.internal.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.depthmend.Camera;
import io.github.depthmend.recordings.internal.containers.Channel;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.Map;
import java.util.function.Consumer;

/** ROS 2's Image and CameraInfo, in little-endian CDR. */
final class SensorMessages {
  static final String IMAGE = "sensor_msgs/msg/Image";
  static final String CAMERA_INFO = "sensor_msgs/msg/CameraInfo";
  static final String QOS = "offered_qos_profiles";

  private static final String NEXT = "=".repeat(80) + "\nMSG: ";
  private static final String HEADER =
      NEXT
          + "std_msgs/Header\nbuiltin_interfaces/Time stamp\nstring frame_id\n"
          + NEXT
          + "builtin_interfaces/Time\nint32 sec\nuint32 nanosec\n";
  private static final String IMAGE_FIELDS =
      """
      std_msgs/Header header
      uint32 height
      uint32 width
      string encoding
      uint8 is_bigendian
      uint32 step
      uint8[] data
      """;
  private static final String CAMERA_INFO_FIELDS =
      """
      std_msgs/Header header
      uint32 height
      uint32 width
      string distortion_model
      float64[] d
      float64[9] k
      float64[9] r
      float64[12] p
      uint32 binning_x
      uint32 binning_y
      sensor_msgs/RegionOfInterest roi
      """;
  private static final String REGION =
      NEXT
          + """
          sensor_msgs/RegionOfInterest
          uint32 x_offset
          uint32 y_offset
          uint32 height
          uint32 width
          bool do_rectify
          """;

  /** Alignment counts from after these, which name the encoding. */
  private static final int PREFIX_BYTES = 4;

  private final Fields out = new Fields().int8(0).int8(1).int16(0);

  private SensorMessages(Duration stamp, String frameId) {
    number(stamp.toSeconds()).number(stamp.toNanosPart()).text(frameId);
  }

  /** For {@link #IMAGE} or {@link #CAMERA_INFO}, with the default quality of service. */
  static Channel channel(String topic, String type) {
    String schema =
        type.equals(IMAGE) ? IMAGE_FIELDS + HEADER : CAMERA_INFO_FIELDS + HEADER + REGION;
    return new Channel(
        topic, type, "cdr", "ros2msg", ByteBuffer.wrap(schema.getBytes(UTF_8)), Map.of(QOS, ""));
  }

  /** {@code pixels} fills the packed rows. */
  static ByteBuffer image(
      Duration stamp,
      String frameId,
      int width,
      int height,
      DepthEncoding encoding,
      Consumer<ByteBuffer> pixels) {
    SensorMessages message = new SensorMessages(stamp, frameId);
    int stride = width * encoding.bytes;
    int size = Math.multiplyExact(stride, height);
    message.number(height).number(width).text(encoding.rosName).out.int8(0);
    pixels.accept(message.number(stride).number(size).out.reserve(size));
    return message.out.content();
  }

  static ByteBuffer cameraInfo(Duration stamp, String frameId, Camera camera) {
    double[] distortion = camera.distortion();
    boolean plumb = !camera.isFisheye() && Arrays.stream(distortion).skip(5).allMatch(k -> k == 0);
    double[] coefficients = plumb ? Arrays.copyOf(distortion, 5) : distortion;
    double fx = camera.fx();
    double fy = camera.fy();
    SensorMessages message =
        new SensorMessages(stamp, frameId)
            .number(camera.height())
            .number(camera.width())
            .text(plumb ? "plumb_bob" : camera.isFisheye() ? "equidistant" : "rational_polynomial")
            .number(coefficients.length)
            .doubles(coefficients)
            .doubles(fx, 0, camera.cx(), 0, fy, camera.cy(), 0, 0, 1)
            .doubles(1, 0, 0, 0, 1, 0, 0, 0, 1)
            .doubles(fx, 0, camera.cx(), 0, 0, fy, camera.cy(), 0, 0, 0, 1, 0);
    // Zeros for the binning and the region mean the whole image.
    message.out.reserve(6 * Integer.BYTES + 1);
    return message.out.content();
  }

  private Fields alignedTo(int size) {
    out.reserve(-(out.size() - PREFIX_BYTES) & (size - 1));
    return out;
  }

  private SensorMessages number(long value) {
    alignedTo(Integer.BYTES).int32(value);
    return this;
  }

  private SensorMessages text(String text) {
    alignedTo(Integer.BYTES).text(text + '\0');
    return this;
  }

  private SensorMessages doubles(double... values) {
    for (double value : values) {
      alignedTo(Double.BYTES).int64(Double.doubleToLongBits(value));
    }
    return this;
  }
}
