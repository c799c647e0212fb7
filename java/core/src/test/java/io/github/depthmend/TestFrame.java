package io.github.depthmend;

import java.util.Random;
import java.util.function.IntBinaryOperator;

/** A seeded synthetic frame: a box before a slanted wall with stripes, with depths of 60 to 170. */
public final class TestFrame {
  /** Gives a sample a new value. */
  public interface Edit {
    double apply(int x, int y, float sample);
  }

  public final int depthWidth;
  public final int depthHeight;
  public final int width;
  public final int height;
  public final float[] samples;
  public final byte[] rgb;

  private TestFrame(
      int depthWidth, int depthHeight, int width, int height, float[] samples, byte[] rgb) {
    this.depthWidth = depthWidth;
    this.depthHeight = depthHeight;
    this.width = width;
    this.height = height;
    this.samples = samples;
    this.rgb = rgb;
  }

  /** The samples have noise with a standard deviation of 4. */
  public static TestFrame of(int depthWidth, int depthHeight, int width, int height) {
    Random random = new Random(31L * width + height);
    float[] samples = new float[depthWidth * depthHeight];
    for (int i = 0; i < samples.length; i++) {
      samples[i] = (float) (truth(i, depthWidth, depthHeight) + 4 * random.nextGaussian());
    }
    byte[] rgb = new byte[3 * width * height];
    for (int i = 0; i < rgb.length; i++) {
      boolean box = truth(i / 3, width, height) < 100;
      int stripe = i / 3 % width / 5 % 2 * 12;
      rgb[i] = (byte) ((box ? 200 - 70 * (i % 3) : 90 + stripe) + random.nextInt(9));
    }
    return new TestFrame(depthWidth, depthHeight, width, height, samples, rgb);
  }

  private static double truth(int i, int columns, int rows) {
    int row = i / columns;
    double u = (i % columns + 0.5) / columns;
    double v = (row + 0.5) / rows;
    return u > 0.2 && u < 0.6 && v > 0.3 && v < 0.8 ? 60 : 140 + 20 * u + 10 * v;
  }

  /** The clean depth at the guide's size. */
  public float[] truth() {
    float[] truth = new float[width * height];
    for (int i = 0; i < truth.length; i++) {
      truth[i] = (float) truth(i, width, height);
    }
    return truth;
  }

  public TestFrame edit(Edit edit) {
    float[] edited = new float[samples.length];
    for (int i = 0; i < edited.length; i++) {
      edited[i] = (float) edit.apply(i % depthWidth, i / depthWidth, samples[i]);
    }
    return new TestFrame(depthWidth, depthHeight, width, height, edited, rgb);
  }

  /** Loses one sample in seven, and a patch across the box's right edge. */
  public TestFrame withHoles() {
    Random random = new Random(1);
    return edit(
        (x, y, sample) -> {
          boolean patch = 2 * x > depthWidth && 4 * x < 3 * depthWidth && 2 * y > depthHeight;
          return patch || random.nextInt(7) == 0 ? Double.NaN : sample;
        });
  }

  /** Mirrors left and right, or top and bottom. */
  public TestFrame flip(boolean across) {
    byte[] flipped = new byte[rgb.length];
    IntBinaryOperator source = mirror(width, height, across);
    for (int i = 0; i < rgb.length; i++) {
      flipped[i] = rgb[3 * source.applyAsInt(i / 3 % width, i / 3 / width) + i % 3];
    }
    return new TestFrame(
        depthWidth, depthHeight, width, height, flip(samples, depthWidth, across), flipped);
  }

  public static float[] flip(float[] image, int columns, boolean across) {
    float[] flipped = new float[image.length];
    IntBinaryOperator source = mirror(columns, image.length / columns, across);
    for (int i = 0; i < image.length; i++) {
      flipped[i] = image[source.applyAsInt(i % columns, i / columns)];
    }
    return flipped;
  }

  private static IntBinaryOperator mirror(int columns, int rows, boolean across) {
    return (x, y) -> across ? y * columns + columns - 1 - x : (rows - 1 - y) * columns + x;
  }

  public DepthMap depth() {
    return DepthMap.ofFloat(depthWidth, depthHeight, samples);
  }

  /** With a random confidence for each sample. */
  public DepthMap depthWithConfidence() {
    byte[] trust = new byte[samples.length];
    new Random(2).nextBytes(trust);
    return depth().withConfidence(Confidence.ofUnsigned8(depthWidth, depthHeight, trust));
  }

  public Guide greyGuide() {
    byte[] grey = new byte[width * height];
    for (int i = 0; i < grey.length; i++) {
      grey[i] = rgb[3 * i];
    }
    return Guide.of(width, height, PixelLayout.GREY, grey);
  }

  public Guide guide() {
    return Guide.of(width, height, PixelLayout.RGB, rgb);
  }

  public Restoration restore(Options options) {
    return restore(options, depth(), guide());
  }

  public static Restoration restore(Options options, DepthMap depth, Guide guide) {
    try (DepthRestorer restorer = DepthRestorer.create(options)) {
      return restorer.restore(depth, guide);
    }
  }

  /** The restored depth alone. */
  public float[] restored(Options options) {
    return restore(options).depth().toFloatArray();
  }

  @Override
  public String toString() {
    return depthWidth + " x " + depthHeight + " to " + width + " x " + height;
  }
}
