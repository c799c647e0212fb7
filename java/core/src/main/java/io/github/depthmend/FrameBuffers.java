package io.github.depthmend;

import io.github.depthmend.internal.Targets;
import io.github.depthmend.internal.pixels.Format;
import io.github.depthmend.internal.pixels.Image;
import io.github.depthmend.internal.validation.Checks;
import java.nio.Buffer;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.nio.IntBuffer;
import java.nio.ShortBuffer;
import java.util.Objects;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * The caller's own memory for a frame and its result. Set it up once, then fill the buffers and
 * restore as often as needed: that makes next to no garbage. Each buffer is used from the position
 * that it had when it was given, and is never moved. The description is immutable.
 *
 * <p>Direct buffers in the machine's byte order are read and written in place, and others through a
 * copy. The result may be the depth's own buffer. A call that is cancelled may leave it half
 * written.
 */
public final class FrameBuffers {
  /** A place for a map whose size is not known yet. The stride is empty for packed rows. */
  private record Place(Buffer buffer, Format format, OptionalInt stride) {
    static Place of(Buffer buffer, Format format, OptionalInt stride) {
      if (buffer.isReadOnly()) {
        throw new IllegalArgumentException("A buffer for a result must not be read-only.");
      }
      return new Place(buffer.slice(), format, stride);
    }

    Image sized(String what, int width, int height) {
      return Checks.image(what, width, height, format, buffer, stride.orElse(width));
    }
  }

  private final Image depth;
  private final Capture capture;
  private final @Nullable Image confidence;
  private final @Nullable Image guide;
  private final @Nullable Place result;
  private final @Nullable Place uncertainty;

  private FrameBuffers(
      Image depth,
      Capture capture,
      @Nullable Image confidence,
      @Nullable Image guide,
      @Nullable Place result,
      @Nullable Place uncertainty) {
    this.depth = depth;
    this.capture = capture;
    this.confidence = confidence;
    this.guide = guide;
    this.result = result;
    this.uncertainty = uncertainty;
  }

  /**
   * {@return buffers whose depth is bytes, read as 0 to 255}
   *
   * @param width samples in a row
   * @param height number of rows
   * @param samples top row first
   * @param rowStride samples from the start of one row to the next
   */
  public static FrameBuffers ofUnsigned8(int width, int height, ByteBuffer samples, int rowStride) {
    return of(width, height, Format.UINT8, samples, rowStride);
  }

  /**
   * {@return buffers whose depth is shorts, read as 0 to 65535}
   *
   * @param width samples in a row
   * @param height number of rows
   * @param samples top row first
   * @param rowStride samples from the start of one row to the next
   */
  public static FrameBuffers ofUnsigned16(
      int width, int height, ShortBuffer samples, int rowStride) {
    return of(width, height, Format.UINT16, samples, rowStride);
  }

  /**
   * {@return buffers whose depth is floats}
   *
   * @param width samples in a row
   * @param height number of rows
   * @param samples top row first
   * @param rowStride samples from the start of one row to the next
   */
  public static FrameBuffers ofFloat(int width, int height, FloatBuffer samples, int rowStride) {
    return of(width, height, Format.FLOAT, samples, rowStride);
  }

  private static FrameBuffers of(int width, int height, Format format, Buffer samples, int stride) {
    Image depth = Checks.image("depth map", width, height, format, samples, stride);
    return new FrameBuffers(depth, Capture.unknown(), null, null, null, null);
  }

  /**
   * {@return a copy with a guide, which sets the size of the result}
   *
   * @param width pixels in a row
   * @param height number of rows
   * @param layout the bytes of one pixel
   * @param pixels top row first
   * @param rowStride bytes from the start of one row to the next
   */
  public FrameBuffers withGuide(
      int width, int height, PixelLayout layout, ByteBuffer pixels, int rowStride) {
    return withGuide(Checks.image("guide", width, height, layout.format, pixels, rowStride));
  }

  /**
   * {@return a copy with a guide of ints, as Java's images and Android's bitmaps give them}
   *
   * @param width pixels in a row
   * @param height number of rows
   * @param pixels each {@code 0xAARRGGBB}, top row first; alpha is ignored
   * @param rowStride pixels from the start of one row to the next
   */
  public FrameBuffers withGuide(int width, int height, IntBuffer pixels, int rowStride) {
    return withGuide(Checks.image("guide", width, height, Format.PACKED_RGB, pixels, rowStride));
  }

  private FrameBuffers withGuide(Image colours) {
    return new FrameBuffers(depth, capture, confidence, colours, result, uncertainty);
  }

  /**
   * {@return a copy with a place for the result, which each call needs}
   *
   * @param depths gets packed rows of the guide's size, or without one the depth's
   */
  public FrameBuffers withResult(FloatBuffer depths) {
    return withOutputs(Place.of(depths, Format.FLOAT, OptionalInt.empty()), uncertainty);
  }

  /**
   * {@return a copy with a place for the result, whose rows may have gaps}
   *
   * @param depths gets the rows, top first
   * @param rowStride floats from the start of one row to the next
   */
  public FrameBuffers withResult(FloatBuffer depths, int rowStride) {
    return withOutputs(Place.of(depths, Format.FLOAT, OptionalInt.of(rowStride)), uncertainty);
  }

  /**
   * {@return a copy with a place for a 16-bit result, as cameras give it}
   *
   * @param depths gets values that are rounded and held to 1 to 65535, and 0 for holes
   * @param rowStride shorts from the start of one row to the next
   */
  public FrameBuffers withResult(ShortBuffer depths, int rowStride) {
    return withOutputs(Place.of(depths, Format.UINT16, OptionalInt.of(rowStride)), uncertainty);
  }

  /**
   * {@return a copy with a place for {@link Restoration#uncertainty()}}
   *
   * @param bounds gets packed rows of the result's size
   */
  public FrameBuffers withUncertainty(FloatBuffer bounds) {
    return withOutputs(result, Place.of(bounds, Format.FLOAT, OptionalInt.empty()));
  }

  /**
   * {@return a copy with a place for the uncertainty, whose rows may have gaps}
   *
   * @param bounds gets the rows, top first
   * @param rowStride floats from the start of one row to the next
   */
  public FrameBuffers withUncertainty(FloatBuffer bounds, int rowStride) {
    return withOutputs(result, Place.of(bounds, Format.FLOAT, OptionalInt.of(rowStride)));
  }

  /**
   * {@return a copy with a confidence for each sample}
   *
   * @param values packed rows, read as {@link Confidence#ofUnsigned8} reads them
   */
  public FrameBuffers withConfidence(ByteBuffer values) {
    Image levels =
        Checks.image(
            "confidence map", depth.width(), depth.height(), Format.UINT8, values, depth.width());
    return new FrameBuffers(depth, capture, levels, guide, result, uncertainty);
  }

  /**
   * {@return a copy for frames that were taken so}
   *
   * @param capture their rig, unit, time or pose
   */
  public FrameBuffers withCapture(Capture capture) {
    Objects.requireNonNull(capture, "capture");
    return new FrameBuffers(depth, capture, confidence, guide, result, uncertainty);
  }

  private FrameBuffers withOutputs(@Nullable Place depths, @Nullable Place bounds) {
    return new FrameBuffers(depth, capture, confidence, guide, depths, bounds);
  }

  Input input() {
    return Input.of(depth, confidence, guide, capture);
  }

  Targets targets(int width, int height) {
    if (result == null) {
      throw new IllegalArgumentException("The buffers need a place for the result.");
    }
    return new Targets(
        result.sized("result", width, height),
        uncertainty == null ? null : uncertainty.sized("map of uncertainty", width, height));
  }
}
