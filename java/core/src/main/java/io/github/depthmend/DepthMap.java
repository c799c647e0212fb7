package io.github.depthmend;

import java.awt.image.BufferedImage;
import java.awt.image.DataBuffer;
import java.awt.image.IndexColorModel;
import java.awt.image.Raster;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.nio.ShortBuffer;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * An immutable grid of depth or disparity samples in any unit, top row first. The factories copy
 * their input. {@link MissingValues} says which samples are holes.
 */
public final class DepthMap {
  private static final String NAME = "depth map";

  private final int width;
  private final int height;
  private final float[] samples;
  private final SampleType sampleType;
  private final @Nullable Confidence confidence;
  private final Capture capture;

  /** Takes over the array. */
  DepthMap(int width, int height, float[] samples, SampleType type, Capture capture) {
    this(width, height, samples, type, capture, null);
  }

  private DepthMap(
      int width,
      int height,
      float[] samples,
      SampleType type,
      Capture capture,
      @Nullable Confidence weights) {
    this.capture = capture;
    this.width = width;
    this.height = height;
    this.samples = samples;
    this.sampleType = type;
    this.confidence = weights;
  }

  /**
   * {@return a map of bytes, read as 0 to 255}
   *
   * @param width samples in a row
   * @param height number of rows
   * @param samples packed rows
   */
  public static DepthMap ofUnsigned8(int width, int height, byte[] samples) {
    Checks.length(NAME, width, height, 1, samples.length);
    return ofUnsigned8(width, height, ByteBuffer.wrap(samples), width);
  }

  /**
   * {@return a map of bytes, read as 0 to 255}
   *
   * @param width samples in a row
   * @param height number of rows
   * @param samples read from its position, which does not move
   * @param rowStride samples from the start of one row to the next
   */
  public static DepthMap ofUnsigned8(int width, int height, ByteBuffer samples, int rowStride) {
    Checks.rows(NAME, width, height, 1, rowStride, samples.remaining());
    float[] values = new float[width * height];
    for (int y = 0; y < height; y++) {
      int start = samples.position() + y * rowStride;
      for (int x = 0; x < width; x++) {
        values[y * width + x] = Byte.toUnsignedInt(samples.get(start + x));
      }
    }
    return new DepthMap(width, height, values, SampleType.UNSIGNED_8, Capture.unknown());
  }

  /**
   * {@return a map of shorts, read as 0 to 65535}
   *
   * @param width samples in a row
   * @param height number of rows
   * @param samples packed rows
   */
  public static DepthMap ofUnsigned16(int width, int height, short[] samples) {
    Checks.length(NAME, width, height, 1, samples.length);
    return ofUnsigned16(width, height, ShortBuffer.wrap(samples), width);
  }

  /**
   * {@return a map of shorts, read as 0 to 65535}
   *
   * @param width samples in a row
   * @param height number of rows
   * @param samples read from its position, which does not move
   * @param rowStride samples from the start of one row to the next
   */
  public static DepthMap ofUnsigned16(int width, int height, ShortBuffer samples, int rowStride) {
    Checks.rows(NAME, width, height, 1, rowStride, samples.remaining());
    float[] values = new float[width * height];
    for (int y = 0; y < height; y++) {
      int start = samples.position() + y * rowStride;
      for (int x = 0; x < width; x++) {
        values[y * width + x] = Short.toUnsignedInt(samples.get(start + x));
      }
    }
    return new DepthMap(width, height, values, SampleType.UNSIGNED_16, Capture.unknown());
  }

  /**
   * {@return a map of floats}
   *
   * @param width samples in a row
   * @param height number of rows
   * @param samples packed rows
   */
  public static DepthMap ofFloat(int width, int height, float[] samples) {
    Checks.length(NAME, width, height, 1, samples.length);
    return new DepthMap(width, height, samples.clone(), SampleType.FLOAT, Capture.unknown());
  }

  /**
   * {@return a map of floats}
   *
   * @param width samples in a row
   * @param height number of rows
   * @param samples read from its position, which does not move
   * @param rowStride samples from the start of one row to the next
   */
  public static DepthMap ofFloat(int width, int height, FloatBuffer samples, int rowStride) {
    Checks.rows(NAME, width, height, 1, rowStride, samples.remaining());
    float[] values = new float[width * height];
    for (int y = 0; y < height; y++) {
      samples.get(samples.position() + y * rowStride, values, y * width, width);
    }
    return new DepthMap(width, height, values, SampleType.FLOAT, Capture.unknown());
  }

  /**
   * Reads an image's stored samples, without gamma or colour conversion. Grey that was saved as RGB
   * or through a palette is accepted, and alpha is ignored.
   *
   * @param image one channel of data
   * @return its samples
   * @throws IllegalArgumentException if the image is in colour
   */
  public static DepthMap of(BufferedImage image) {
    int width = image.getWidth();
    int height = image.getHeight();
    FrameSizes.requireImage(NAME, width, height);
    Raster raster = image.getRaster();
    int channels = Math.min(raster.getNumBands(), image.getColorModel().getNumColorComponents());
    float[] values = new float[width * height];
    float[] row = new float[width * raster.getNumBands()];
    for (int y = 0; y < height; y++) {
      raster.getPixels(0, y, width, 1, row);
      for (int x = 0; x < width; x++) {
        int at = x * raster.getNumBands();
        boolean grey = true;
        float value = row[at];
        if (image.getColorModel() instanceof IndexColorModel palette) {
          int rgb = palette.getRGB((int) value) & 0xffffff;
          value = rgb & 0xff;
          grey = rgb == (rgb & 0xff) * 0x010101;
        }
        for (int channel = 1; channel < channels; channel++) {
          grey &= Float.compare(row[at + channel], value) == 0;
        }
        if (!grey) {
          throw new IllegalArgumentException(
              ("The depth map is a colour picture (pixel %s, %s is not grey): use the sensor's own"
                      + " values, not a colour-mapped view or the guide.")
                  .formatted(x, y));
        }
        values[y * width + x] = value;
      }
    }
    return new DepthMap(width, height, values, sampleTypeOf(image), Capture.unknown());
  }

  private static SampleType sampleTypeOf(BufferedImage image) {
    int storage = image.getSampleModel().getDataType();
    int bits = image.getSampleModel().getSampleSize(0);
    if (bits <= 8 || image.getColorModel() instanceof IndexColorModel) {
      return SampleType.UNSIGNED_8;
    }
    return storage == DataBuffer.TYPE_USHORT ? SampleType.UNSIGNED_16 : SampleType.FLOAT;
  }

  /**
   * {@return the same samples, weighted by a confidence map}
   *
   * @param confidence a map of this size
   */
  public DepthMap withConfidence(Confidence confidence) {
    if (confidence.width() != width || confidence.height() != height) {
      throw new IllegalArgumentException(
          "The confidence map is %s x %s, but must have the depth map's size, %s x %s."
              .formatted(confidence.width(), confidence.height(), width, height));
    }
    return new DepthMap(width, height, samples, sampleType, capture, confidence);
  }

  /**
   * {@return the same samples, with what is known of how they were taken}
   *
   * @param capture their rig, unit, time or pose
   */
  public DepthMap withCapture(Capture capture) {
    Objects.requireNonNull(capture, "capture");
    return new DepthMap(width, height, samples, sampleType, capture, confidence);
  }

  /**
   * {@return how the samples were taken; a result has its input's, with the guide's camera alone}
   */
  public Capture capture() {
    return capture;
  }

  /** {@return the number of samples in a row} */
  public int width() {
    return width;
  }

  /** {@return the number of rows} */
  public int height() {
    return height;
  }

  /** {@return how the samples were given; a restored map is always {@link SampleType#FLOAT}} */
  public SampleType sampleType() {
    return sampleType;
  }

  /** {@return the samples' weights, if they were given} */
  public Optional<Confidence> confidence() {
    return Optional.ofNullable(confidence);
  }

  /**
   * {@return one sample}
   *
   * @param x its column
   * @param y its row
   */
  public float get(int x, int y) {
    return samples[Objects.checkIndex(y, height) * width + Objects.checkIndex(x, width)];
  }

  /** {@return a copy of the samples, in packed rows} */
  public float[] toFloatArray() {
    return samples.clone();
  }

  /**
   * Copies the samples in packed rows, without allocating.
   *
   * @param target written from its position, which moves past the samples
   */
  public void copyTo(FloatBuffer target) {
    target.put(samples);
  }

  /**
   * Copies each sample's x, y and z, in the axes of its camera and in its own units. Holes are NaN.
   *
   * @param target written from its position, which moves past three floats for each sample
   * @throws IllegalStateException if the capture has no rig
   */
  public void copyPointsTo(FloatBuffer target) {
    new Unprojection(this).copyPoints(target);
  }

  /**
   * Copies each sample's unit normal, which faces the camera. It is NaN where there is no surface.
   *
   * @param target written from its position, which moves past three floats for each sample
   * @throws IllegalStateException if the capture has no rig
   */
  public void copyNormalsTo(FloatBuffer target) {
    new Unprojection(this).copyNormals(target);
  }

  float[] samples() {
    return samples;
  }

  @Override
  public String toString() {
    return "DepthMap[" + width + " x " + height + ", " + sampleType + "]";
  }
}
