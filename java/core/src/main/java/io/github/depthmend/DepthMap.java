package io.github.depthmend;

import io.github.depthmend.internal.geometry.Unprojection;
import io.github.depthmend.internal.pixels.Format;
import io.github.depthmend.internal.pixels.Image;
import io.github.depthmend.internal.pixels.Rasters;
import io.github.depthmend.internal.validation.Checks;
import io.github.depthmend.internal.validation.FrameSizes;
import java.awt.image.BufferedImage;
import java.nio.Buffer;
import java.nio.BufferOverflowException;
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

  private final Image samples;
  private final @Nullable Confidence confidence;
  private final Capture capture;

  /** Takes over the samples. */
  DepthMap(Image samples, Capture capture) {
    this(samples, capture, null);
  }

  private DepthMap(Image samples, Capture capture, @Nullable Confidence weights) {
    this.samples = samples;
    this.capture = capture;
    this.confidence = weights;
  }

  private static DepthMap copyOf(int width, int height, Format format, Buffer samples, int stride) {
    return new DepthMap(
        Checks.image(NAME, width, height, format, samples, stride).copy(), Capture.unknown());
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
    return copyOf(width, height, Format.UINT8, samples, rowStride);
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
    return copyOf(width, height, Format.UINT16, samples, rowStride);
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
    return ofFloat(width, height, FloatBuffer.wrap(samples), width);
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
    return copyOf(width, height, Format.FLOAT, samples, rowStride);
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
    FrameSizes.requireImage(NAME, image.getWidth(), image.getHeight());
    return new DepthMap(Rasters.samplesOf(image), Capture.unknown());
  }

  /**
   * {@return the same samples, weighted by a confidence map}
   *
   * @param confidence a map of this size
   */
  public DepthMap withConfidence(Confidence confidence) {
    if (confidence.width() != width() || confidence.height() != height()) {
      throw new IllegalArgumentException(
          "The confidence map is %s x %s, but must have the depth map's size, %s x %s."
              .formatted(confidence.width(), confidence.height(), width(), height()));
    }
    return new DepthMap(samples, capture, confidence);
  }

  /**
   * {@return the same samples, with what is known of how they were taken}
   *
   * @param capture their rig, unit, time or pose
   */
  public DepthMap withCapture(Capture capture) {
    Objects.requireNonNull(capture, "capture");
    return new DepthMap(samples, capture, confidence);
  }

  /**
   * {@return how the samples were taken; a result has its input's, with the guide's camera alone}
   */
  public Capture capture() {
    return capture;
  }

  /** {@return the number of samples in a row} */
  public int width() {
    return samples.width();
  }

  /** {@return the number of rows} */
  public int height() {
    return samples.height();
  }

  /** {@return how the samples were given; a restored map is always {@link SampleType#FLOAT}} */
  public SampleType sampleType() {
    return switch (samples.format()) {
      case UINT8 -> SampleType.UNSIGNED_8;
      case UINT16 -> SampleType.UNSIGNED_16;
      default -> SampleType.FLOAT;
    };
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
    return samples.sample(Objects.checkIndex(x, width()), Objects.checkIndex(y, height()));
  }

  /** {@return a copy of the samples, in packed rows} */
  public float[] toFloatArray() {
    return samples.toFloats();
  }

  /**
   * Copies the samples in packed rows, without allocating.
   *
   * @param target written from its position, which moves past the samples
   */
  public void copyTo(FloatBuffer target) {
    int count = width() * height();
    if (target.remaining() < count) {
      throw new BufferOverflowException();
    }
    samples.copySamplesTo(target, target.position());
    target.position(target.position() + count);
  }

  /**
   * Copies each sample's x, y and z, in the axes of its camera and in its own units. Holes are NaN.
   *
   * @param target written from its position, which moves past three floats for each sample
   * @throws IllegalStateException if the capture has no rig
   */
  public void copyPointsTo(FloatBuffer target) {
    unprojectionInto(target).copyPoints(target);
  }

  /**
   * Copies each sample's unit normal, which faces the camera. It is NaN where there is no surface.
   *
   * @param target written from its position, which moves past three floats for each sample
   * @throws IllegalStateException if the capture has no rig
   */
  public void copyNormalsTo(FloatBuffer target) {
    unprojectionInto(target).copyNormals(target);
  }

  private Unprojection unprojectionInto(FloatBuffer target) {
    Rig rig =
        capture
            .rig()
            .filter(known -> !known.hasRadialDistances() && known.stereoBaseline().isEmpty())
            .orElseThrow(
                () ->
                    new IllegalStateException(
                        "The map has no camera, or holds no z: restore it with a rig first."));
    Checks.rows("map", width(), height(), 3, 3 * width(), target.remaining());
    return new Unprojection(
        samples, rig.depth().orElse(rig.guide()).scaledTo(width(), height())::ray);
  }

  Image samples() {
    return samples;
  }

  @Override
  public String toString() {
    return "DepthMap[" + width() + " x " + height() + ", " + sampleType() + "]";
  }
}
