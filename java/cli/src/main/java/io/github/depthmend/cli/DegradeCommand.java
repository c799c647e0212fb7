package io.github.depthmend.cli;

import io.github.depthmend.DepthMap;
import io.github.depthmend.Limits;
import io.github.depthmend.MissingValues;
import io.github.depthmend.SampleType;
import io.github.depthmend.cli.synthetic.Sensor;
import io.github.depthmend.frame.internal.flags.SampleFlags;
import io.github.depthmend.frame.internal.text.BadInputException;
import io.github.depthmend.frame.internal.text.Text;
import io.github.depthmend.io.DepthWriter;
import java.io.IOException;
import java.nio.file.Path;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "degrade",
    customSynopsis = "depthmend degrade --truth FILE --output FILE [OPTIONS]",
    description = "Make a simulated sensor's frame from a ground truth.")
final class DegradeCommand extends BaseCommand {
  @Option(
      names = "--truth",
      paramLabel = "FILE",
      required = true,
      description = "A clean depth map.")
  private Path truth = UNSET;

  @Option(
      names = "--output",
      paramLabel = "FILE",
      required = true,
      description = "The frame: .png at the truth's bit depth, or float .npy, .tif or .pfm.")
  private Path output = UNSET;

  @Option(
      names = "--sensor",
      paramLabel = "KIND",
      description =
          "tof (default): even noise. kinect: noise that grows with depth, and shadows."
              + " stereo: the same, in ripples.")
  private Sensor.Kind kind = Sensor.Kind.TOF;

  @Option(
      names = "--ratio",
      paramLabel = "R",
      description = "How many times smaller the frame is (default: 4 for tof, otherwise 1).")
  private @Nullable Double ratio;

  @Option(
      names = "--sampling",
      paramLabel = "HOW",
      description = "average (default) over each sample's area, or point.")
  private Sensor.Sampling sampling = Sensor.Sampling.AVERAGE;

  @Option(
      names = "--noise",
      paramLabel = "SIGMA",
      description = "The noise at the median depth, in the truth's units (default: 1%% of it).")
  private @Nullable Double noise;

  @Option(
      names = "--holes",
      paramLabel = "SHARE",
      description =
          "The share of samples to lose (default: 0 for tof, 0.1 for kinect, 0.05 for stereo).")
  private @Nullable Double holes;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "Picks the noise and the holes (default: 0).")
  private int seed;

  @Mixin private final SampleFlags samples = new SampleFlags();

  @Override
  public Integer call() throws IOException {
    Sensor sensor =
        new Sensor(
            kind,
            ratio == null ? kind.ratio : within("--ratio", ratio, 1, Limits.maxRatio()),
            sampling,
            noise == null
                ? OptionalDouble.empty()
                : OptionalDouble.of(within("--noise", noise, 0, 1e30)),
            holes == null ? kind.holes : within("--holes", holes, 0, 0.99),
            seed);
    MissingValues rule = samples.missingValues();
    Outputs outputs = new Outputs(truth);
    outputs.plan("--output", output, DepthWriter.extensions());
    DepthMap clean = readDepth(truth);
    if (Outputs.hasExtension(output, "png") && clean.sampleType() == SampleType.FLOAT) {
      throw new BadInputException(
          "%s holds floats, which --output %s would round: end it with .npy, .tif or .pfm."
              .formatted(truth, output));
    }
    DepthMap frame;
    try {
      frame = sensor.measure(clean, rule, samples.quantity());
    } catch (IllegalArgumentException e) {
      throw BadInputException.because(truth + " cannot be degraded", e);
    }
    outputs.put(output, DepthWriter.standard().withMissingValues(rule), frame, clean.sampleType());
    write(outputs);
    tell(
        "Degraded %s x %s to %s x %s."
            .formatted(clean.width(), clean.height(), frame.width(), frame.height()));
    return 0;
  }

  private static double within(String flag, double value, double low, double high) {
    if (!(value >= low && value <= high)) {
      throw new BadInputException(
          "%s is %s, but must be from %s to %s."
              .formatted(flag, Text.number(value, 6), Text.number(low, 2), Text.number(high, 2)));
    }
    return value;
  }
}
