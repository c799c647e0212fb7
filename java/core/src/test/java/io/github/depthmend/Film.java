package io.github.depthmend;

import java.util.Random;
import java.util.function.IntFunction;

/**
 * A seeded video of a card before a slanted wall, in millimetres, from a stereo sensor in dim
 * light.
 *
 * @param raggedness by how many pixels the sensor's outlines waver from frame to frame
 */
record Film(int width, int height, double raggedness, IntFunction<Card> cardAt) {
  private static final int SHADOW = 5;

  /** In pixels. */
  record Card(double left, double width, double z) {}

  private boolean isCard(Card card, double x, double y) {
    return x >= card.left && x < card.left + card.width && y >= height / 5.0 && y < 0.8 * height;
  }

  private double depthAt(Card card, double x, double y) {
    return isCard(card, x, y) ? card.z : 2000 + x;
  }

  float[] truth(int time) {
    float[] truth = new float[width * height];
    for (int i = 0; i < truth.length; i++) {
      int row = i / width;
      truth[i] = (float) depthAt(cardAt.apply(time), i % width, row);
    }
    return truth;
  }

  /** The noise has a long wave, and there is a shadow to the card's left. */
  DepthMap depth(int time) {
    Random random = new Random(7919L * time + 1);
    Card card = cardAt.apply(time);
    float[] samples = new float[width * height];
    double phase = 7 * random.nextDouble();
    double shift = 0;
    for (int y = 0; y < height; y++) {
      shift = y % 3 == 0 ? raggedness * random.nextGaussian() : shift;
      for (int x = 0; x < width; x++) {
        double seen = x + 0.5 * Math.signum(raggedness) + shift;
        double noise = 6 * random.nextGaussian() + Math.sin(phase + x / 9.0 + y / 14.0);
        boolean shadow = !isCard(card, seen, y) && isCard(card, seen + SHADOW, y);
        samples[y * width + x] = shadow ? 0 : (float) (depthAt(card, seen, y) + noise);
      }
    }
    return DepthMap.ofFloat(width, height, samples);
  }

  /** Under a flickering lamp. */
  Guide guide(int time) {
    Random random = new Random(104729L * time + 2);
    byte[] grey = new byte[width * height];
    for (int i = 0; i < grey.length; i++) {
      int row = i / width;
      double level = isCard(cardAt.apply(time), i % width, row) ? 45 : 60;
      grey[i] = (byte) (int) (level + 2 * Math.sin(row / 7.0 + 2 * time) + random.nextGaussian());
    }
    return Guide.of(width, height, PixelLayout.GREY, grey);
  }
}
