package io.github.depthmend.frame.internal.flags;

import io.github.depthmend.Camera;
import io.github.depthmend.Quantity;
import io.github.depthmend.frame.internal.output.PointCloud;
import io.github.depthmend.frame.internal.text.BadInputException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flag that describes the camera of a point cloud, with the checks of both. */
public final class PointCloudFlags {

  @Option(
      names = "--intrinsics",
      paramLabel = "FX,FY,CX,CY",
      split = ",",
      hideParamSyntax = true,
      description = "Focal lengths and principal point, in pixels of the guide.")
  private double @Nullable [] intrinsics;

  /** fx, fy, cx and cy, or null without the flag. */
  public double @Nullable [] intrinsics() {
    return intrinsics;
  }

  /**
   * The cloud, if one is {@code wanted}.
   *
   * @param viewed whether a page is written, which can use the camera too
   * @param recorded whether the frames may bring their camera
   */
  public Optional<PointCloud> cloud(
      FrameFlags frame, boolean wanted, boolean viewed, boolean recorded) {
    Double baseline = frame.spareBaseline();
    if (!wanted && ((intrinsics != null && !viewed) || baseline != null)) {
      throw new BadInputException(
          "--intrinsics and --baseline describe a point cloud: add --point-cloud"
              + (baseline == null ? "." : ", or --calibration to register disparities."));
    }
    if (intrinsics == null ? wanted && !frame.isCalibrated() && !recorded : !isCamera(intrinsics)) {
      throw new BadInputException(
          (wanted ? "--point-cloud" : "--view")
              + " needs --intrinsics FX,FY,CX,CY in pixels of the guide, with focal lengths above 0, as in --intrinsics 525,525,319.5,239.5; or --calibration.");
    } else if (!wanted) {
      return Optional.empty();
    }
    boolean disparity = frame.options().quantity() == Quantity.DISPARITY;
    if (!frame.isCalibrated() && disparity != (baseline != null)) {
      throw new BadInputException(
          "A point cloud takes --disparity and --baseline together: give both, or neither.");
    }
    return Optional.of(new PointCloud(intrinsics, disparity, baseline));
  }

  private static boolean isCamera(double[] k) {
    if (k.length != 4) {
      return false;
    }
    try {
      Camera.pinhole(1, 1, k[0], k[1], k[2], k[3]);
      return true;
    } catch (IllegalArgumentException outOfRange) {
      return false;
    }
  }
}
