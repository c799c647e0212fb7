package example;

import static org.bytedeco.librealsense2.global.realsense2.*;

import io.github.depthmend.Camera;
import io.github.depthmend.Capture;
import io.github.depthmend.DepthStream;
import io.github.depthmend.FrameBuffers;
import io.github.depthmend.Options;
import io.github.depthmend.PixelLayout;
import io.github.depthmend.Pose;
import io.github.depthmend.Preset;
import io.github.depthmend.Rig;
import java.nio.FloatBuffer;
import java.util.Locale;
import java.util.stream.IntStream;
import org.bytedeco.librealsense2.rs2_extrinsics;
import org.bytedeco.librealsense2.rs2_intrinsics;

/** Restores a RealSense's depth as it arrives, in the view of its colour camera. */
public final class LiveDepth {
  private LiveDepth() {}

  /** With no argument it opens the camera, and otherwise plays a recording of the SDK. */
  public static void main(String[] args) {
    try (RealSense camera = new RealSense(args.length > 0 ? args[0] : null);
        DepthStream stream = DepthStream.create(Options.of(Preset.FAST))) {
      Rig rig = null;
      FloatBuffer result = null;
      while (camera.next()) {
        RealSense.Image depth = camera.depth();
        RealSense.Image color = camera.color();
        if (rig == null) {
          rig = Rig.of(cameraOf(depth), cameraOf(color), poseOf(depth.extrinsicsTo(color)));
          result = FloatBuffer.allocate(color.width() * color.height());
          System.out.println(rig);
        }
        // The SDK's own memory is read in place. Its strides are in bytes.
        stream.restore(
            FrameBuffers.ofUnsigned16(
                    depth.width(),
                    depth.height(),
                    depth.pixels().asShortBuffer(),
                    depth.stride() / 2)
                .withGuide(
                    color.width(), color.height(), PixelLayout.RGB, color.pixels(), color.stride())
                .withCapture(Capture.unknown().withRig(rig).withUnit(depth.unit()))
                .withResult(result));

        float centre = result.get(color.height() / 2 * color.width() + color.width() / 2);
        System.out.printf(
            Locale.ROOT,
            "%.0f ms: the centre is %.3f m away%n",
            depth.milliseconds(),
            centre * depth.unit());
      }
    }
  }

  private static Camera cameraOf(RealSense.Image image) {
    rs2_intrinsics lens = image.intrinsics();
    Camera camera =
        Camera.pinhole(lens.width(), lens.height(), lens.fx(), lens.fy(), lens.ppx(), lens.ppy());
    // Despite their names, the SDK projects a point with all three as OpenCV does, or very nearly.
    return switch (lens.model()) {
      case RS2_DISTORTION_NONE -> camera;
      case RS2_DISTORTION_BROWN_CONRADY,
          RS2_DISTORTION_MODIFIED_BROWN_CONRADY,
          RS2_DISTORTION_INVERSE_BROWN_CONRADY ->
          camera.withDistortion(IntStream.range(0, 5).mapToDouble(lens::coeffs).toArray());
      default -> throw new IllegalStateException("This example knows no fisheye lens.");
    };
  }

  private static Pose poseOf(rs2_extrinsics extrinsics) {
    float[] rotation = new float[9];
    float[] translation = new float[3];
    extrinsics.rotation().get(rotation);
    extrinsics.translation().get(translation);
    return Pose.ofColumns(rotation, translation);
  }
}
