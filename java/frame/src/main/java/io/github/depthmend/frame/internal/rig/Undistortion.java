package io.github.depthmend.frame.internal.rig;

import io.github.depthmend.Camera;
import io.github.depthmend.Guide;
import io.github.depthmend.PixelLayout;
import io.github.depthmend.Rig;
import io.github.depthmend.io.Frame;
import java.util.Arrays;

/**
 * Gives a frame the pinhole camera of its guide's matrix. Only the guide is resampled here: the
 * depth is registered straight into the new view.
 */
public final class Undistortion {
  /** The lens is evaluated at every so many pixels, between which it is straight enough. */
  private static final int MESH = 4;

  private Undistortion() {}

  public static Camera pinholeOf(Camera camera) {
    return Camera.pinhole(
        camera.width(), camera.height(), camera.fx(), camera.fy(), camera.cx(), camera.cy());
  }

  public static boolean isPinhole(Camera camera) {
    return !camera.isFisheye() && Arrays.stream(camera.distortion()).allMatch(k -> k == 0);
  }

  /** A frame without a camera or without distortion stays as it is. */
  public static Frame applyTo(Frame frame) {
    Rig rig = frame.capture().rig().orElse(null);
    if (rig == null) {
      return frame;
    }
    Camera lens = rig.guide();
    if (isPinhole(lens)) {
      return frame;
    }
    Camera depth =
        frame.points().isPresent()
            ? null
            : rig.depth()
                .orElseGet(() -> lens.scaledTo(frame.depth().width(), frame.depth().height()));
    return frame
        .withCapture(frame.capture().withRig(rig.withCameras(depth, pinholeOf(lens), rig.pose())))
        .withGuide(frame.hasGuide() ? resampled(frame.guide(), lens) : frame.guide());
  }

  /** Where the lens saw nothing, the nearest pixel of the border stands in. */
  private static Guide resampled(Guide guide, Camera lens) {
    int width = guide.width();
    byte[] pixels = new byte[3 * width * guide.height()];
    double[][] below = meshRow(lens, 0);
    double[][] above = below;
    for (int y = 0; y < guide.height(); y++) {
      if (y % MESH == 0) {
        above = below;
        below = meshRow(lens, y + MESH);
      }
      double down = (double) (y % MESH) / MESH;
      for (int x = 0; x < width; x++) {
        int node = x / MESH;
        double across = (double) (x % MESH) / MESH;
        double u =
            mix(
                above[node][0],
                above[node + 1][0],
                below[node][0],
                below[node + 1][0],
                across,
                down);
        double v =
            mix(
                above[node][1],
                above[node + 1][1],
                below[node][1],
                below[node + 1][1],
                across,
                down);
        if (!Double.isNaN(u + v)) {
          sample(guide, u, v, pixels, 3 * (y * width + x));
        }
      }
    }
    return Guide.of(width, guide.height(), PixelLayout.RGB, pixels);
  }

  private static double[][] meshRow(Camera lens, int y) {
    double[][] row = new double[lens.width() / MESH + 2][];
    Arrays.setAll(
        row,
        node ->
            lens.project((node * MESH - lens.cx()) / lens.fx(), (y - lens.cy()) / lens.fy(), 1));
    return row;
  }

  private static void sample(Guide guide, double u, double v, byte[] pixels, int at) {
    double column = Math.max(0, Math.min(guide.width() - 1, u));
    double row = Math.max(0, Math.min(guide.height() - 1, v));
    int left = (int) column;
    int top = (int) row;
    int right = Math.min(left + 1, guide.width() - 1);
    int bottom = Math.min(top + 1, guide.height() - 1);
    int a = guide.rgb(left, top);
    int b = guide.rgb(right, top);
    int c = guide.rgb(left, bottom);
    int d = guide.rgb(right, bottom);
    for (int channel = 0; channel < 3; channel++) {
      int shift = 16 - 8 * channel;
      double level =
          mix(
              (a >> shift) & 0xff,
              (b >> shift) & 0xff,
              (c >> shift) & 0xff,
              (d >> shift) & 0xff,
              column - left,
              row - top);
      pixels[at + channel] = (byte) (int) (level + 0.5);
    }
  }

  /** Between the corners of a square, row by row. */
  private static double mix(double a, double b, double c, double d, double across, double down) {
    double upper = a + across * (b - a);
    return upper + down * (c + across * (d - c) - upper);
  }
}
