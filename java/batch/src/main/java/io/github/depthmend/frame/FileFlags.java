package io.github.depthmend.frame;

import io.github.depthmend.MissingValues;
import io.github.depthmend.io.DepthWriter;
import io.github.depthmend.io.FrameReader;
import io.github.depthmend.io.Orientation;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say how a frame's files are read and written. */
public final class FileFlags {
  @Option(
      names = "--input-scale",
      paramLabel = "STEPS",
      description = "The depth file's steps in a metre, such as 1000 or 5000 (default: 1).")
  private @Nullable Double inputScale;

  @Option(
      names = "--output-scale",
      paramLabel = "STEPS",
      description =
          "The output's steps in a metre: it holds depth / input scale * output scale (default:"
              + " 1).")
  private @Nullable Double outputScale;

  @Option(
      names = "--orientation",
      paramLabel = "EXIF",
      description = "How to turn the guide: auto (default), or an EXIF orientation from 1 to 8.")
  private String orientation = "auto";

  @Option(names = "--little-endian-pgm", description = "The depth is a PGM with its bytes swapped.")
  private boolean littleEndianPgm;

  public FrameReader reader() {
    FrameReader reader = FrameReader.standard();
    if (orientation.matches("[1-8]")) {
      reader = reader.withOrientation(Orientation.ofExif(Integer.parseInt(orientation)));
    } else if (!orientation.equalsIgnoreCase("auto")) {
      throw new BadInputException(
          "--orientation is " + orientation + ", but must be auto or from 1 to 8.");
    }
    return littleEndianPgm ? reader.withLittleEndianPgm() : reader;
  }

  public DepthWriter writer(MissingValues missingValues) {
    return new Settings<>(DepthWriter.standard().withMissingValues(missingValues))
        .set("--input-scale", inputScale, DepthWriter::withInputScale)
        .set("--output-scale", outputScale, DepthWriter::withOutputScale)
        .get();
  }

  /** What turns the input's units into the output's. */
  public double scaleFactor() {
    return (outputScale == null ? 1 : outputScale) / (inputScale == null ? 1 : inputScale);
  }
}
