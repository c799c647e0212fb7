package io.github.depthmend;

import java.nio.Buffer;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.nio.ShortBuffer;
import java.util.Objects;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * The caller's own memory for a frame and its result. Set it up once, then fill the buffers and
 * restore as often as needed: that makes next to no garbage. Each buffer is used from the position
 * that it had when it was given, and is never moved. The description is immutable.
 */
public final class FrameBuffers {
  /** Rows in a buffer of any type. The stride is in its elements. */
  record Rows<B extends Buffer>(int width, int height, B buffer, int stride) {}

  record Colours(Rows<ByteBuffer> rows, PixelLayout layout) {}

  final Rows<?> depth;
  final Capture capture;
  final @Nullable ByteBuffer confidence;
  final @Nullable Colours guide;
  final @Nullable OutputBuffer result;
  final @Nullable OutputBuffer uncertainty;

  private FrameBuffers(
      Rows<?> depth,
      Capture capture,
      @Nullable ByteBuffer confidence,
      @Nullable Colours guide,
      @Nullable OutputBuffer result,
      @Nullable OutputBuffer uncertainty) {
    this.depth = depth;
    this.capture = capture;
    this.confidence = confidence;
    this.guide = guide;
    this.result = result;
    this.uncertainty = uncertainty;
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
    return of(new Rows<>(width, height, samples.slice(), rowStride));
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
    return of(new Rows<>(width, height, samples.slice(), rowStride));
  }

  private static FrameBuffers of(Rows<?> depth) {
    Checks.rows("depth map", depth.width, depth.height, 1, depth.stride, depth.buffer.remaining());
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
    Checks.rows("guide", width, height, layout.bytes, rowStride, pixels.remaining());
    Colours colours = new Colours(new Rows<>(width, height, pixels.slice(), rowStride), layout);
    return new FrameBuffers(depth, capture, confidence, colours, result, uncertainty);
  }

  /**
   * {@return a copy with a place for the result, which each call needs}
   *
   * @param depths gets packed rows of the guide's size, or without one the depth's
   */
  public FrameBuffers withResult(FloatBuffer depths) {
    return withOutputs(OutputBuffer.of(depths, OptionalInt.empty()), uncertainty);
  }

  /**
   * {@return a copy with a place for the result, whose rows may have gaps}
   *
   * @param depths gets the rows, top first
   * @param rowStride floats from the start of one row to the next
   */
  public FrameBuffers withResult(FloatBuffer depths, int rowStride) {
    return withOutputs(OutputBuffer.of(depths, OptionalInt.of(rowStride)), uncertainty);
  }

  /**
   * {@return a copy with a place for a 16-bit result, as cameras give it}
   *
   * @param depths gets values that are rounded and held to 1 to 65535, and 0 for holes
   * @param rowStride shorts from the start of one row to the next
   */
  public FrameBuffers withResult(ShortBuffer depths, int rowStride) {
    return withOutputs(OutputBuffer.of(depths, OptionalInt.of(rowStride)), uncertainty);
  }

  /**
   * {@return a copy with a place for {@link Restoration#uncertainty()}}
   *
   * @param bounds gets packed rows of the result's size
   */
  public FrameBuffers withUncertainty(FloatBuffer bounds) {
    return withOutputs(result, OutputBuffer.of(bounds, OptionalInt.empty()));
  }

  /**
   * {@return a copy with a place for the uncertainty, whose rows may have gaps}
   *
   * @param bounds gets the rows, top first
   * @param rowStride floats from the start of one row to the next
   */
  public FrameBuffers withUncertainty(FloatBuffer bounds, int rowStride) {
    return withOutputs(result, OutputBuffer.of(bounds, OptionalInt.of(rowStride)));
  }

  /**
   * {@return a copy with a confidence for each sample}
   *
   * @param values packed rows, read as {@link Confidence#ofUnsigned8} reads them
   */
  public FrameBuffers withConfidence(ByteBuffer values) {
    Checks.rows("confidence map", depth.width, depth.height, 1, depth.width, values.remaining());
    return new FrameBuffers(depth, capture, values.slice(), guide, result, uncertainty);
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

  private FrameBuffers withOutputs(@Nullable OutputBuffer depths, @Nullable OutputBuffer bounds) {
    return new FrameBuffers(depth, capture, confidence, guide, depths, bounds);
  }
}
