package io.github.depthmend.io;

import io.github.depthmend.DepthMap;
import io.github.depthmend.MissingValues;
import io.github.depthmend.SampleType;
import io.github.depthmend.io.internal.FloatEncoders;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;

/**
 * Encodes depth in the format that a name's extension picks: {@code .png} holds whole numbers;
 * {@code .npy}, {@code .pfm}, {@code .tif} and {@code .tiff} hold unrounded float32. A value is
 * stored as {@code value / inputScale * outputScale}. The same depth always gives the same bytes.
 * It is immutable.
 */
public final class DepthWriter {
  private static final List<String> EXTENSIONS = List.of("png", "npy", "pfm", "tif", "tiff");
  private static final DepthWriter STANDARD =
      new DepthWriter(1, Double.NaN, MissingValues.standard());

  private final double inputScale;

  /** NaN until it is chosen. */
  private final double outputScale;

  private final MissingValues missing;

  private DepthWriter(double inputScale, double outputScale, MissingValues missing) {
    this.inputScale = inputScale;
    this.outputScale = outputScale;
    this.missing = missing;
  }

  /** {@return a writer that keeps the input's units} */
  public static DepthWriter standard() {
    return STANDARD;
  }

  /**
   * {@return a writer that divides values by a scale}
   *
   * @param scale the input's steps in a unit of length: 1000 for millimetres, if the unit is metres
   */
  public DepthWriter withInputScale(double scale) {
    return new DepthWriter(positive("input", scale), outputScale, missing);
  }

  /**
   * {@return a writer that multiplies values by a scale}
   *
   * @param scale the output's steps in a unit of length; giving 1 accepts a coarse rounding
   */
  public DepthWriter withOutputScale(double scale) {
    return new DepthWriter(inputScale, positive("output", scale), missing);
  }

  /**
   * {@return a writer that marks a PNG's unfilled pixels as the input did, and no others}
   *
   * @param missing which of the input's values are holes
   */
  public DepthWriter withMissingValues(MissingValues missing) {
    return new DepthWriter(inputScale, outputScale, missing);
  }

  private static double positive(String which, double scale) {
    if (!(scale > 0 && Double.isFinite(scale))) {
      throw new IllegalArgumentException(
          "The " + which + " scale is " + scale + ", but must be a finite number above 0.");
    }
    return scale;
  }

  /** {@return the extensions that can be written, in lower case and without the dot} */
  public static List<String> extensions() {
    return EXTENSIONS;
  }

  /**
   * Checks a name before the work is done.
   *
   * @param name a file's name or path
   * @throws DepthFileException if its extension, in any case, is not among {@link #extensions}
   */
  public static void requireFormat(String name) throws DepthFileException {
    if (!EXTENSIONS.contains(extension(name))) {
      throw new DepthFileException(
          name, "names no format that depth is written in: end it with .png, .tif, .pfm or .npy");
    }
  }

  private static String extension(String name) {
    int dot = name.lastIndexOf('.');
    return dot < 0 ? "" : name.substring(dot + 1).toLowerCase(Locale.ROOT);
  }

  /**
   * Encodes a map, and writes it as {@link OutputFiles#write} does.
   *
   * @param depth the values, with NaN for unfilled pixels
   * @param source the sample type of the input that they came from
   * @param path the file to make or replace
   * @return sentences for the user on values that had to be changed; usually none
   * @throws DepthFileException if the values do not fit the format, or writing fails
   */
  public List<String> write(DepthMap depth, SampleType source, Path path)
      throws DepthFileException {
    EncodedDepth encoded = encode(depth, source, path.toString());
    OutputFiles.write(path, encoded.bytes());
    return encoded.notes();
  }

  /**
   * Encodes a map. A PNG has 8 bits if the input had and no scale enlarges it, and otherwise 16.
   *
   * @param depth the values, with NaN for unfilled pixels
   * @param source the sample type of the input that they came from
   * @param name picks the format, and is what messages call the file
   * @return the file's content
   * @throws DepthFileException if the values do not fit the format
   */
  public EncodedDepth encode(DepthMap depth, SampleType source, String name)
      throws DepthFileException {
    requireFormat(name);
    int width = depth.width();
    int height = depth.height();
    try {
      if (extension(name).equals("png")) {
        Quantiser quantiser = new Quantiser(name, source, inputScale, outputScale, missing);
        byte[] png = quantiser.toPng(depth);
        return new EncodedDepth(png, quantiser.notes());
      }
      float[] values = depth.toFloatArray();
      scale(values, name);
      byte[] bytes =
          switch (extension(name)) {
            case "npy" -> FloatEncoders.npy(width, height, values);
            case "pfm" -> FloatEncoders.pfm(width, height, values);
            default -> FloatEncoders.tiff(width, height, values);
          };
      return new EncodedDepth(bytes, List.of());
    } catch (OutOfMemoryError e) {
      long mebibytes = 8L * width * height / (1 << 20) + 1;
      throw new DepthFileException(
          name, "needs about " + mebibytes + " MiB more Java heap to encode: raise -Xmx", true, e);
    }
  }

  private void scale(float[] values, String name) throws DepthFileException {
    double factor = (Double.isNaN(outputScale) ? 1 : outputScale) / inputScale;
    for (int i = 0; factor != 1 && i < values.length; i++) {
      float scaled = (float) (values[i] * factor);
      if (Float.isFinite(values[i]) && values[i] != 0 && (scaled == 0 || !Float.isFinite(scaled))) {
        throw new DepthFileException(
            name,
            "cannot hold " + values[i] + " times " + factor + " as a float: check the scales");
      }
      values[i] = scaled;
    }
  }

  @Override
  public String toString() {
    return "DepthWriter[inputScale=%s, outputScale=%s, %s]"
        .formatted(inputScale, Double.isNaN(outputScale) ? "unset" : outputScale, missing);
  }
}
