package io.github.depthmend.frame.internal.flags;

import io.github.depthmend.Options;
import io.github.depthmend.PaperModel;
import io.github.depthmend.PaperModel.DataTerm;
import io.github.depthmend.PaperModel.SmoothnessTerm;
import io.github.depthmend.Preset;
import io.github.depthmend.frame.internal.text.BadInputException;
import io.github.depthmend.frame.internal.text.Text;
import java.util.stream.Stream;
import picocli.CommandLine.Model.ArgGroupSpec;

/** The flags of the paper's model. */
final class PaperFlags {
  private static final double STABLE_LIMIT = 0.25;

  private final FlagTable<PaperModel> table =
      new FlagTable<PaperModel>()
          .add(
              "--plain-mrf",
              Boolean.class,
              (model, plain) -> plain ? PaperModel.plainMrf() : model,
              "The plain colour-weighted MRF: L2 in both terms.")
          .add(
              "--fixed-bandwidth",
              Boolean.class,
              (model, fixed) -> model.withAdaptiveBandwidth(!fixed),
              "Do not adapt the bandwidth.")
          .add(
              "--alpha A",
              Double.class,
              PaperModel::withAlpha,
              "Weight of smoothness (default: 0.7 to 0.9, by ratio).")
          .add(
              "--radius PIXELS",
              Integer.class,
              PaperModel::withRadius,
              "Radius of the patch (default: 4).")
          .add(
              "--sigma-space PIXELS",
              Double.class,
              PaperModel::withSigmaSpace,
              "Width of the spatial Gaussian (default: 4).")
          .add(
              "--sigma-color LEVELS",
              Double.class,
              PaperModel::withSigmaColor,
              "Width of the colour Gaussian (default: 10).")
          .add(
              "--bandwidth LEVELS",
              Double.class,
              PaperModel::withBandwidth,
              "Starting bandwidth, lambda (default: 7).")
          .add(
              "--min-bandwidth LEVELS",
              Double.class,
              PaperModel::withMinBandwidth,
              "Floor of the bandwidth (default: 1).")
          .add(
              "--bandwidth-smoothness BETA",
              Double.class,
              PaperModel::withBandwidthSmoothness,
              "Smoothness of the bandwidth map (default: 0.5).")
          .add(
              "--bandwidth-step TAU",
              Double.class,
              PaperModel::withBandwidthStep,
              "Step size of the bandwidth (default: 0.3).")
          .add(
              "--data-term TERM",
              DataTerm.class,
              PaperModel::withDataTerm,
              "robust-patch (default) or l2-pixel.")
          .add(
              "--smoothness-term TERM",
              SmoothnessTerm.class,
              PaperModel::withSmoothnessTerm,
              "robust (default) or l2.")
          .add(
              "--depth-range DEPTH",
              Double.class,
              PaperModel::withDepthRange,
              "The depth that counts as 255 levels (default: 255 for 8-bit input, else a high percentile).")
          .add(
              "--convergence LEVELS",
              Double.class,
              PaperModel::withConvergence,
              "Stop when the mean change is below this (default: 0.05).")
          .add(
              "--max-iterations N",
              Integer.class,
              PaperModel::withMaxIterations,
              "Stop here at the latest (default: 30).");

  ArgGroupSpec group() {
    ArgGroupSpec.Builder group =
        ArgGroupSpec.builder()
            .validate(false)
            .heading("%nFor --preset paper, where a level is 1/255 of the full range:%n");
    table.flags().forEach(group::addArg);
    return group.build();
  }

  PaperModel model(Preset preset) {
    PaperModel model = table.applyTo(PaperModel.printed());
    if (preset != Preset.PAPER && !table.given().isEmpty()) {
      throw new BadInputException(
          table.given().get(0)
              + " belongs to the paper's model: add --preset paper, or use --smoothing instead.");
    }
    double product = model.bandwidthSmoothness() * model.bandwidthStep();
    if (product > STABLE_LIMIT) {
      throw new BadInputException(
          "--bandwidth-smoothness times --bandwidth-step is %s, but is stable only up to %s."
              .formatted(Text.number(product, 6), STABLE_LIMIT));
    }
    return model;
  }

  Stream<String> idle(Options options) {
    PaperModel model = options.paperModel();
    boolean squared =
        model.dataTerm() == DataTerm.L2_PIXEL && model.smoothnessTerm() == SmoothnessTerm.L2;
    return Stream.of(
            table.idle(
                !model.adaptiveBandwidth(),
                "while the bandwidth is fixed",
                "--bandwidth-step",
                "--bandwidth-smoothness",
                "--min-bandwidth"),
            table.idle(squared, "on the depth while both terms are L2", "--bandwidth"),
            table.idle(
                model.alpha().orElse(1) == 0,
                "with --alpha 0",
                "--sigma-color",
                "--smoothness-term"),
            table.idle(
                options.iterations().isPresent(),
                "with --iterations",
                "--convergence",
                "--max-iterations"))
        .flatMap(warnings -> warnings);
  }
}
