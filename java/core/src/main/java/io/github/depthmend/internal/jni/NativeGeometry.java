package io.github.depthmend.internal.jni;

import io.github.depthmend.internal.Motion;
import io.github.depthmend.internal.Projection;
import io.github.depthmend.internal.geometry.Intrinsics;
import io.github.depthmend.internal.geometry.Transform;
import io.github.depthmend.internal.jni.generated.Depthmend;
import io.github.depthmend.internal.jni.generated.Depthmend.depthmend_camera;
import io.github.depthmend.internal.jni.generated.Depthmend.depthmend_motion;
import io.github.depthmend.internal.jni.generated.Depthmend.depthmend_pose;
import io.github.depthmend.internal.jni.generated.Depthmend.depthmend_rig;
import java.util.Arrays;

/** Fills the native header's cameras and poses. */
final class NativeGeometry {
  private NativeGeometry() {}

  static depthmend_rig write(Projection projection, depthmend_rig target) {
    write(projection.source(), target.source());
    write(projection.target(), target.target());
    write(projection.pose(), target.pose());
    return target
        .size(target.sizeof())
        .disparity_product(projection.disparityProduct())
        .measure(
            switch (projection.measure()) {
              case Z -> Depthmend.DEPTHMEND_MEASURE_Z;
              case RADIAL -> Depthmend.DEPTHMEND_MEASURE_RADIAL;
              case DISPARITY -> Depthmend.DEPTHMEND_MEASURE_DISPARITY;
              case POINTS -> Depthmend.DEPTHMEND_MEASURE_POINTS;
            });
  }

  static depthmend_motion write(Motion motion, depthmend_motion target) {
    write(motion.camera(), target.camera());
    write(motion.back(), target.back());
    return target.size(target.sizeof());
  }

  private static void write(Intrinsics camera, depthmend_camera target) {
    target.width(camera.width()).height(camera.height()).fisheye(camera.lens().isFisheye() ? 1 : 0);
    target.fx(camera.fx()).fy(camera.fy()).cx(camera.cx()).cy(camera.cy());
    target.distortion().put(Arrays.copyOf(camera.lens().coefficients(), 8));
  }

  private static void write(Transform pose, depthmend_pose target) {
    target.rotation().put(pose.rotation());
    target.translation().put(pose.translation());
  }
}
