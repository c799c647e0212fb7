package io.github.depthmend;

import java.util.List;
import java.util.Random;

/** Upright cards before a wall, in millimetres, as any camera that looks along z sees them. */
record Stage(double wall, List<Card> cards) {
  record Card(double left, double right, double top, double bottom, double z) {}

  static Stage of(double wall, Card... cards) {
    return new Stage(wall, List.of(cards));
  }

  /** From a camera at this x and y. */
  double[] hit(Camera camera, double x, double y, double column, double row) {
    double[] ray = camera.ray(column, row);
    double z = wall;
    for (Card card : cards) {
      double across = x + ray[0] * card.z;
      double down = y + ray[1] * card.z;
      z =
          card.z < z
                  && across > card.left
                  && across < card.right
                  && down > card.top
                  && down < card.bottom
              ? card.z
              : z;
    }
    return new double[] {x + ray[0] * z, y + ray[1] * z, z};
  }

  float[] depth(Camera camera, double x, double y) {
    float[] depth = new float[camera.width() * camera.height()];
    for (int i = 0; i < depth.length; i++) {
      int row = i / camera.width();
      depth[i] = (float) hit(camera, x, y, i % camera.width(), row)[2];
    }
    return depth;
  }

  DepthMap measure(Camera camera, double x, double noise, long seed) {
    float[] depth = depth(camera, x, 0);
    Random random = new Random(seed);
    for (int i = 0; i < depth.length; i++) {
      depth[i] += (float) (noise * random.nextGaussian());
    }
    return DepthMap.ofFloat(camera.width(), camera.height(), depth);
  }

  /** Each surface has a brightness of its own, and a pattern that moves with it. */
  Guide guide(Camera camera, double x, double gain) {
    byte[] grey = new byte[camera.width() * camera.height()];
    for (int i = 0; i < grey.length; i++) {
      int row = i / camera.width();
      double[] p = hit(camera, x, 0, i % camera.width(), row);
      grey[i] =
          (byte)
              (int)
                  (gain
                      * (230
                          - 160 * p[2] / wall
                          + 12 * Math.sin(p[0] / 53 + 2 * Math.sin(p[1] / 97))
                          + 9 * Math.cos(p[1] / 41)));
    }
    return Guide.of(camera.width(), camera.height(), PixelLayout.GREY, grey);
  }
}
