package io.github.depthmend.io;

import io.github.depthmend.Capture;
import io.github.depthmend.DepthMap;
import io.github.depthmend.Guide;
import io.github.depthmend.Points;
import io.github.depthmend.Pose;
import io.github.depthmend.SampleType;
import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** Gives a frame the rig and the unit that the user has named. */
record Calibrator(@Nullable Calibration calibration, OptionalDouble unit) {
  Calibrator forFrame(String depthFile, String guideFile) throws DepthFileException {
    return calibration == null
        ? this
        : new Calibrator(calibration.forFrame(depthFile, guideFile), unit);
  }

  /** The user's unit comes first, then the file's own, and then the calibration's. */
  DepthMap apply(DepthMap depth, String name, @Nullable Guide guide, List<String> notes)
      throws DepthFileException {
    Capture capture = depth.capture();
    OptionalDouble known = unit.isPresent() ? unit : capture.unit();
    if (calibration != null) {
      Capture fitted =
          calibration.fit(
              depth.width(),
              depth.height(),
              guide == null ? 0 : guide.width(),
              guide == null ? 0 : guide.height(),
              notes::add);
      capture = capture.withRig(fitted.rig().orElseThrow());
      known = known.isPresent() ? known : fitted.unit();
    }
    boolean moved =
        capture
            .rig()
            .filter(rig -> rig.stereoBaseline().isEmpty() && !rig.pose().equals(Pose.identity()))
            .isPresent();
    if (moved && known.isEmpty()) {
      throw new DepthFileException(
          name, "does not state its unit, which registration needs: give its steps in a metre");
    }
    if (known.isEmpty()) {
      return depth.withCapture(capture);
    }
    double offset = calibration == null ? 0 : calibration.depthOffset() / known.getAsDouble();
    return moved(depth, offset).withCapture(capture.withUnit(known.getAsDouble()));
  }

  /** Whole samples stay whole, and so keep their type. */
  private static DepthMap moved(DepthMap depth, double offset) {
    if (offset == 0) {
      return depth;
    }
    float[] values = depth.toFloatArray();
    short[] whole = new short[values.length];
    for (int i = 0; i < values.length; i++) {
      values[i] += values[i] > 0 && values[i] != 0xffff ? (float) offset : 0;
      whole[i] = (short) Math.max(0, Math.min(0xffff, Math.round(values[i])));
    }
    DepthMap moved =
        depth.sampleType() == SampleType.FLOAT
            ? DepthMap.ofFloat(depth.width(), depth.height(), values)
            : DepthMap.ofUnsigned16(depth.width(), depth.height(), whole);
    return depth.confidence().map(moved::withConfidence).orElse(moved);
  }

  /** Scans are in metres by custom. */
  Points apply(float[] coordinates, Capture capture, String name, Guide guide, List<String> notes)
      throws DepthFileException {
    if (calibration == null) {
      throw new DepthFileException(
          name, "is a point cloud, which needs its way to the guide's camera: give a calibration");
    }
    Capture fitted = calibration.fit(0, 0, guide.width(), guide.height(), notes::add);
    return Points.of(
        coordinates,
        capture
            .withRig(fitted.rig().orElseThrow())
            .withUnit(unit.orElse(capture.unit().orElse(1))));
  }
}
