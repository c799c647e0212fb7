package example;

import static org.bytedeco.opencv.global.opencv_core.CV_16UC1;
import static org.bytedeco.opencv.global.opencv_core.CV_8UC3;
import static org.bytedeco.opencv.global.opencv_imgcodecs.IMREAD_COLOR;
import static org.bytedeco.opencv.global.opencv_imgcodecs.IMREAD_UNCHANGED;
import static org.bytedeco.opencv.global.opencv_imgcodecs.imread;
import static org.bytedeco.opencv.global.opencv_imgcodecs.imwrite;

import io.github.depthmend.DepthRestorer;
import io.github.depthmend.FrameBuffers;
import io.github.depthmend.Options;
import io.github.depthmend.PixelLayout;
import io.github.depthmend.Preset;
import java.io.IOException;
import java.nio.ShortBuffer;
import org.bytedeco.opencv.opencv_core.Mat;

/** Restores depth from one of OpenCV's matrices into another, with no copy in Java. */
public final class MatDepth {
  private MatDepth() {}

  public static void main(String[] args) throws IOException {
    if (args.length != 3) {
      System.err.println("Usage: MatDepth DEPTH.png COLOR.png RESULT.png");
      System.exit(2);
    }
    try (Mat depth = imread(args[0], IMREAD_UNCHANGED);
        Mat color = imread(args[1], IMREAD_COLOR);
        Mat result = new Mat(color.rows(), color.cols(), CV_16UC1);
        DepthRestorer restorer = DepthRestorer.create(Options.of(Preset.ACCURATE))) {
      if (depth.type() != CV_16UC1 || color.type() != CV_8UC3) {
        throw new IOException("Give a 16-bit depth map and a colour image that OpenCV can read.");
      }
      System.out.println(restorer.restore(over(depth, color, result)));
      if (!imwrite(args[2], result)) {
        throw new IOException(args[2] + " could not be written.");
      }
    }
  }

  /**
   * Views of the matrices' own memory, which may be regions of larger ones. In a loop that refills
   * the same matrices, make this once. It must not be used after one of them is freed or resized.
   */
  static FrameBuffers over(Mat depth, Mat color, Mat result) {
    ShortBuffer restored = result.createBuffer();
    return FrameBuffers.ofUnsigned16(
            depth.cols(), depth.rows(), depth.createBuffer(), (int) depth.step1())
        .withGuide(
            color.cols(), color.rows(), PixelLayout.BGR, color.createBuffer(), (int) color.step1())
        .withResult(restored, (int) result.step1());
  }
}
