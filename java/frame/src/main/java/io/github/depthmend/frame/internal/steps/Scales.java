package io.github.depthmend.frame.internal.steps;

import io.github.depthmend.Capture;
import io.github.depthmend.MissingValues;
import io.github.depthmend.SampleType;
import io.github.depthmend.frame.internal.text.Settings;
import io.github.depthmend.io.DepthWriter;
import io.github.depthmend.io.Frame;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The steps in a metre of the input and the output, as far as the user has named them. */
public record Scales(@Nullable Double input, @Nullable Double output, MissingValues missing) {
  /** KITTI's, with which a PNG reaches 256 m. */
  private static final double STEPS_FOR_SCANS = 256;

  public Scales {
    writer(input, output, missing);
  }

  private static DepthWriter writer(
      @Nullable Double input, @Nullable Double output, MissingValues missing) {
    return new Settings<>(DepthWriter.standard().withMissingValues(missing))
        .set("--input-scale", input, DepthWriter::withInputScale)
        .set("--output-scale", output, DepthWriter::withOutputScale)
        .get();
  }

  DepthWriter writer() {
    return writer(input, output, missing);
  }

  public @Nullable Double unit() {
    return input == null ? null : 1 / input;
  }

  /**
   * A frame that is calibrated or recorded knows its unit, so its scale need not be named, and its
   * PNG gets steps that suit it.
   */
  ResultEncoder encoderFor(Frame frame, String name) {
    Capture capture = frame.capture();
    boolean converted =
        frame.points().isPresent()
            || capture.rig().filter(rig -> rig.stereoBaseline().isPresent()).isPresent();
    SampleType source = converted ? SampleType.FLOAT : frame.depth().sampleType();
    boolean known =
        converted
            || (capture.unit().isPresent()
                && (capture.rig().isPresent() || capture.time().isPresent()));
    boolean whole = name.toLowerCase(Locale.ROOT).endsWith(".png");
    if (!known || (output == null && !whole)) {
      return encoder(source, input, output);
    }
    double steps = input != null ? input : 1 / capture.unit().orElse(1);
    if (output != null) {
      return encoder(source, steps, output);
    }
    return source != SampleType.FLOAT
        ? encoder(source, null, null)
        : encoder(source, steps, frame.points().isPresent() ? STEPS_FOR_SCANS : 1000);
  }

  private ResultEncoder encoder(SampleType source, @Nullable Double from, @Nullable Double to) {
    return new ResultEncoder(
        writer(from, to, missing), source, (to == null ? 1 : to) / (from == null ? 1 : from));
  }
}
