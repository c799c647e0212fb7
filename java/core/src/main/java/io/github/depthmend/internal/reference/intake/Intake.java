package io.github.depthmend.internal.reference.intake;

import io.github.depthmend.internal.Frame;
import io.github.depthmend.internal.MethodOptions;
import io.github.depthmend.internal.Problem;
import io.github.depthmend.internal.pixels.Format;
import io.github.depthmend.internal.pixels.Image;
import io.github.depthmend.internal.pixels.Weights;
import org.jspecify.annotations.Nullable;

/** Reads the caller's own types into those that the methods take. */
public final class Intake {
  private static final int BLANK_GREY = 0x808080;

  private Intake() {}

  /** From 0 to 1, or null for all 1. */
  public static float @Nullable [] weights(Frame frame) {
    Image confidence = frame.confidence();
    if (confidence == null) {
      return null;
    }
    float[] weights = confidence.toFloats();
    if (confidence.format() == Format.UINT8) {
      Weights.normalise(weights);
    }
    return weights;
  }

  /** The frame with these samples and weights, and with its guide in grey or RGB. */
  public static Problem problem(
      Frame frame, MethodOptions options, float[] samples, float @Nullable [] weights) {
    Image guide = frame.guide();
    Image depth = frame.depth();
    int channels = guide == null || guide.format() == Format.UINT8 ? 1 : 3;
    byte[] pixels = new byte[frame.width() * frame.height() * channels];
    for (int i = 0; i < pixels.length; i++) {
      int pixel = i / channels;
      int rgb =
          guide == null ? BLANK_GREY : guide.rgb(pixel % frame.width(), pixel / frame.width());
      pixels[i] = (byte) (rgb >> (16 - 8 * (i % channels)));
    }
    return new Problem(
        depth.format() == Format.UINT8 ? options.forBytes() : options,
        depth.width(),
        depth.height(),
        samples,
        weights,
        frame.width(),
        frame.height(),
        channels,
        pixels);
  }
}
