package io.github.depthmend.frame;

import io.github.depthmend.PaperModel;
import io.github.depthmend.PaperModel.DataTerm;
import io.github.depthmend.PaperModel.SmoothnessTerm;
import io.github.depthmend.Preset;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags of the paper's model. */
final class PaperFlags {
  private static final double STABLE_LIMIT = 0.25;

  @Option(
      names = "--alpha",
      paramLabel = "A",
      description = "Weight of smoothness (default: 0.7 to 0.9, by ratio).")
  private @Nullable Double alpha;

  @Option(
      names = "--radius",
      paramLabel = "PIXELS",
      description = "Radius of the patch (default: 4).")
  private @Nullable Integer radius;

  @Option(
      names = "--sigma-space",
      paramLabel = "PIXELS",
      description = "Width of the spatial Gaussian (default: 4).")
  private @Nullable Double sigmaSpace;

  @Option(
      names = "--sigma-color",
      paramLabel = "LEVELS",
      description = "Width of the colour Gaussian (default: 10).")
  private @Nullable Double sigmaColor;

  @Option(
      names = "--bandwidth",
      paramLabel = "LEVELS",
      description = "Starting bandwidth, lambda (default: 7).")
  private @Nullable Double bandwidth;

  @Option(
      names = "--min-bandwidth",
      paramLabel = "LEVELS",
      description = "Floor of the bandwidth (default: 1).")
  private @Nullable Double minBandwidth;

  @Option(
      names = "--bandwidth-smoothness",
      paramLabel = "BETA",
      description = "Smoothness of the bandwidth map (default: 0.5).")
  private @Nullable Double bandwidthSmoothness;

  @Option(
      names = "--bandwidth-step",
      paramLabel = "TAU",
      description = "Step size of the bandwidth (default: 0.3).")
  private @Nullable Double bandwidthStep;

  @Option(
      names = "--data-term",
      paramLabel = "TERM",
      description = "robust-patch (default) or l2-pixel.")
  private @Nullable DataTerm dataTerm;

  @Option(names = "--smoothness-term", paramLabel = "TERM", description = "robust (default) or l2.")
  private @Nullable SmoothnessTerm smoothnessTerm;

  @Option(
      names = "--depth-range",
      paramLabel = "DEPTH",
      description =
          "The depth that counts as 255 levels (default: 255 for 8-bit input, else a high"
              + " percentile).")
  private @Nullable Double depthRange;

  @Option(
      names = "--convergence",
      paramLabel = "LEVELS",
      description = "Stop when the mean change is below this (default: 0.05).")
  private @Nullable Double convergence;

  @Option(
      names = "--max-iterations",
      paramLabel = "N",
      description = "Stop here at the latest (default: 30).")
  private @Nullable Integer maxIterations;

  @Option(names = "--fixed-bandwidth", description = "Do not adapt the bandwidth.")
  private @Nullable Boolean fixedBandwidth;

  @Option(names = "--plain-mrf", description = "The plain colour-weighted MRF: L2 in both terms.")
  private @Nullable Boolean plainMrf;

  PaperModel model(Preset preset) {
    PaperModel model =
        new Settings<>(PaperModel.printed())
            .set("--plain-mrf", plainMrf, (base, plain) -> plain ? PaperModel.plainMrf() : base)
            .set(
                "--fixed-bandwidth",
                fixedBandwidth,
                (base, fixed) -> base.withAdaptiveBandwidth(!fixed))
            .set("--alpha", alpha, PaperModel::withAlpha)
            .set("--radius", radius, PaperModel::withRadius)
            .set("--sigma-space", sigmaSpace, PaperModel::withSigmaSpace)
            .set("--sigma-color", sigmaColor, PaperModel::withSigmaColor)
            .set("--bandwidth", bandwidth, PaperModel::withBandwidth)
            .set("--min-bandwidth", minBandwidth, PaperModel::withMinBandwidth)
            .set("--bandwidth-smoothness", bandwidthSmoothness, PaperModel::withBandwidthSmoothness)
            .set("--bandwidth-step", bandwidthStep, PaperModel::withBandwidthStep)
            .set("--data-term", dataTerm, PaperModel::withDataTerm)
            .set("--smoothness-term", smoothnessTerm, PaperModel::withSmoothnessTerm)
            .set("--depth-range", depthRange, PaperModel::withDepthRange)
            .set("--convergence", convergence, PaperModel::withConvergence)
            .set("--max-iterations", maxIterations, PaperModel::withMaxIterations)
            .getIf(
                preset == Preset.PAPER,
                "belongs to the paper's model: add --preset paper, or use --smoothing instead.");
    double product = model.bandwidthSmoothness() * model.bandwidthStep();
    if (product > STABLE_LIMIT) {
      throw new BadInputException(
          "--bandwidth-smoothness times --bandwidth-step is %s, but is stable only up to %s."
              .formatted(Text.number(product, 6), STABLE_LIMIT));
    }
    return model;
  }
}
