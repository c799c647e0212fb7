package io.github.depthmend.cli;

import io.github.depthmend.Quantity;
import io.github.depthmend.batch.internal.frame.BadInputException;
import io.github.depthmend.batch.internal.frame.FrameFlags;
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
      description =
          "Also write a coloured point cloud (.ply). Needs --intrinsics or --calibration.")
  private @Nullable Path path;

  @Option(
      names = "--intrinsics",
      paramLabel = "FX,FY,CX,CY",
      split = ",",
      hideParamSyntax = true,
      description = "Focal lengths and principal point, in pixels of the guide.")
  private double @Nullable [] intrinsics;

  /** The cloud that is asked for. */
  Optional<PointCloud> cloud(FrameFlags frame) {
    Double baseline = frame.spareBaseline();
    if (path == null) {
      if (intrinsics != null || baseline != null) {
        throw new BadInputException(
            "--intrinsics and --baseline describe a point cloud: add --point-cloud.");
      }
      return Optional.empty();
    }
    if (intrinsics == null ? !frame.isCalibrated() : !isCamera(intrinsics)) {
      throw new BadInputException(
          "--point-cloud needs --intrinsics FX,FY,CX,CY in pixels of the guide, with focal lengths above 0, as in --intrinsics 525,525,319.5,239.5; or --calibration.");
    }
    boolean disparity = frame.options().quantity() == Quantity.DISPARITY;
    if (!frame.isCalibrated() && disparity != (baseline != null)) {
      throw new BadInputException(
          "A point cloud takes --disparity and --baseline together: give both, or neither.");
    }
    return Optional.of(new PointCloud(path, intrinsics, disparity, baseline));
  }

  private static boolean isCamera(double[] values) {
    return values.length == 4
        && Arrays.stream(values).allMatch(Double::isFinite)
        && Math.min(values[0], values[1]) > 0;
  }
}
