package io.github.depthmend.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.depthmend.Camera;
import io.github.depthmend.DepthMap;
import io.github.depthmend.Pose;
import java.awt.image.BufferedImage;
import java.util.stream.IntStream;

/** Coloured cards before a wall, as any camera sees them. The world's axes are the guide's. */
final class Cards {
  /** In metres: the left, top, right and bottom of each, and its z. The nearest come first. */
  private static final double[][] CARDS = {
    {-0.30, -0.22, -0.08, 0.02, 0.9},
    {0.10, 0.03, 0.42, 0.30, 1.1},
    {0.05, -0.45, 0.38, -0.16, 1.4},
    {-0.75, 0.18, -0.20, 0.55, 1.8},
    {-99, -99, 99, 99, 3}
  };

  private static final int[] COLOURS = {0xd04030, 0x30a050, 0xe0d060, 0x202030, 0x7080b0};

  private Cards() {}

  /** In millimetres. */
  static DepthMap depth(Camera camera, Pose toGuide) {
    float[] values = new float[camera.width() * camera.height()];
    for (int i = 0; i < values.length; i++) {
      int row = i / camera.width();
      values[i] = (float) (1000 * hit(camera, toGuide, i % camera.width(), row).z);
    }
    return DepthMap.ofFloat(camera.width(), camera.height(), values);
  }

  static BufferedImage color(Camera camera) {
    BufferedImage image =
        new BufferedImage(camera.width(), camera.height(), BufferedImage.TYPE_INT_RGB);
    for (int y = 0; y < camera.height(); y++) {
      for (int x = 0; x < camera.width(); x++) {
        image.setRGB(x, y, hit(camera, Pose.identity(), x, y).colour);
      }
    }
    return image;
  }

  private record Hit(double z, int colour) {}

  private static Hit hit(Camera camera, Pose toGuide, int column, int row) {
    double[] ray = camera.ray(column, row);
    double[] eye = toGuide.translation();
    double[] ahead = toGuide.apply(ray[0], ray[1], 1);
    for (int i = 0; i < CARDS.length; i++) {
      double[] card = CARDS[i];
      double z = (card[4] - eye[2]) / (ahead[2] - eye[2]);
      double x = eye[0] + z * (ahead[0] - eye[0]);
      double y = eye[1] + z * (ahead[1] - eye[1]);
      if (x > card[0] && y > card[1] && x < card[2] && y < card[3]) {
        return new Hit(z, COLOURS[i]);
      }
    }
    return new Hit(0, 0);
  }

  /** The share of a truth's pixels at which a result is more than 5% off. */
  static double wrongShare(DepthMap result, DepthMap truth) {
    float[] values = result.toFloatArray();
    float[] wanted = truth.toFloatArray();
    assertThat(values).hasSameSizeAs(wanted);
    return IntStream.range(0, wanted.length)
        .filter(i -> wanted[i] > 0)
        .mapToDouble(i -> Math.abs(values[i] - wanted[i]) <= 0.05 * wanted[i] ? 0 : 1)
        .average()
        .orElseThrow();
  }
}
