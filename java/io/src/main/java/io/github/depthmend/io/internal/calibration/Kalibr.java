package io.github.depthmend.io.internal.calibration;

import io.github.depthmend.Camera;
import io.github.depthmend.Pose;
import io.github.depthmend.io.internal.FormatException;
import java.util.ArrayList;
import java.util.List;

/** Kalibr's camchain: cam0, cam1 and so on, each with its pose from the one before. */
final class Kalibr {
  private Kalibr() {}

  static boolean describes(Fields fields) throws FormatException {
    return fields.isGroup("cam0") && fields.child("cam0").has("intrinsics");
  }

  static void read(Fields fields, Parts parts) throws FormatException {
    List<Device> chain = new ArrayList<>();
    Pose toFirst = Pose.identity();
    while (fields.has("cam" + chain.size())) {
      String name = "cam" + chain.size();
      Fields camera = fields.child(name);
      if (!chain.isEmpty()) {
        toFirst =
            camera.has("T_cn_cnm1") || !camera.has("T_cam_imu")
                ? camera.pose("T_cn_cnm1").inverse().then(toFirst)
                : camera.pose("T_cam_imu").inverse().then(fields.child("cam0").pose("T_cam_imu"));
      }
      Role role = Role.namedIn(camera.has("rostopic") ? camera.text("rostopic") : "");
      chain.add(Device.of(name, role, intrinsics(camera)).at(toFirst));
    }
    parts.addAmong(chain);
  }

  private static Intrinsics intrinsics(Fields fields) throws FormatException {
    String model = fields.has("camera_model") ? fields.text("camera_model") : "pinhole";
    if (!model.equalsIgnoreCase("pinhole")) {
      throw new FormatException(
          "has the camera model \"%.40s\": calibrate with pinhole-radtan or pinhole-equi"
              .formatted(model));
    }
    double[] k = fields.numbers("intrinsics", 4);
    double[] size = fields.numbers("resolution", 2);
    Camera pinhole =
        fields.checked(
            "intrinsics",
            () -> Camera.pinhole((int) size[0], (int) size[1], k[0], k[1], k[2], k[3]));
    String lens = fields.has("distortion_model") ? fields.text("distortion_model") : "";
    return Intrinsics.of(Intrinsics.distorted(pinhole, fields, "distortion_coeffs", lens));
  }
}
