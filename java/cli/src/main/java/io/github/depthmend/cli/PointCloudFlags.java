package io.github.depthmend.cli;

import io.github.depthmend.Quantity;
import io.github.depthmend.frame.BadInputException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that ask for a point cloud, and describe its camera. */
final class PointCloudFlags {
  @Option(
      names = "--point-cloud",
      paramLabel = "FILE",
      description = "Also write a coloured point cloud (.ply). Needs --intrinsics.")
  private @Nullable Path path;

  @Option(
      names = "--intrinsics",
      paramLabel = "FX,FY,CX,CY",
      split = ",",
      hideParamSyntax = true,
      description = "Focal lengths and principal point, in pixels of the guide.")
  private double @Nullable [] intrinsics;

  @Option(
      names = "--baseline",
      paramLabel = "LENGTH",
      description = "The stereo baseline, for a point cloud from --disparity.")
  private @Nullable Double baseline;

  /** The cloud that is asked for; {@code scale} turns the input's units into the output's. */
  Optional<PointCloud> cloud(Quantity quantity, double scale) {
    if (path == null) {
      if (intrinsics != null || baseline != null) {
        throw new BadInputException(
            "--intrinsics and --baseline describe a point cloud: add --point-cloud.");
      }
      return Optional.empty();
    }
    if (intrinsics == null
        || intrinsics.length != 4
        || !Arrays.stream(intrinsics).allMatch(Double::isFinite)
        || Math.min(intrinsics[0], intrinsics[1]) <= 0) {
      throw new BadInputException(
          "--point-cloud needs --intrinsics FX,FY,CX,CY in pixels of the guide, with focal lengths"
              + " above 0, as in --intrinsics 525,525,319.5,239.5.");
    }
    if ((quantity == Quantity.DISPARITY) != (baseline != null)) {
      throw new BadInputException(
          "A point cloud takes --disparity and --baseline together: give both, or neither.");
    }
    double fx = intrinsics[0];
    if (baseline != null && !(baseline > 0 && Double.isFinite(baseline))) {
      throw new BadInputException("--baseline is " + baseline + ", but must be above 0.");
    }
    double depthTimesDisparity = baseline == null ? 0 : fx * baseline;
    return Optional.of(
        new PointCloud(
            path,
            fx,
            intrinsics[1],
            intrinsics[2],
            intrinsics[3],
            baseline == null
                ? value -> value * scale
                : value -> depthTimesDisparity / (value * scale)));
  }
}
