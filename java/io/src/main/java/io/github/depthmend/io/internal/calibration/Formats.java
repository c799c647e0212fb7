package io.github.depthmend.io.internal.calibration;

import io.github.depthmend.io.internal.FormatException;

/** Tells a document's format from its structure. */
final class Formats {
  static final String NAMES =
      "depthmend's JSON, OpenCV's YAML or XML, ROS's camera_info (YAML or .ini) and transforms,"
          + " Kalibr's camchain, a bare matrix, KITTI's text, ZED's .conf, or the JSON of Azure"
          + " Kinect, Open3D, BOP or DepthAI";

  private Formats() {}

  /** Passes over a document that holds no calibration. */
  static void read(Document document, Parts parts) throws FormatException {
    Fields fields = document.fields();
    if (document.bare()) {
      BareMatrix.read(document, parts);
    } else if (OwnFormat.describes(fields)) {
      OwnFormat.read(fields, parts);
    } else if (fields.isGroup("CalibrationInformation")) {
      AzureKinect.read(fields.child("CalibrationInformation"), parts);
    } else if (fields.isList("cameraData")) {
      DepthAi.read(fields, parts);
    } else if (Kalibr.describes(fields)) {
      Kalibr.read(fields, parts);
    } else if (Zed.describes(fields)) {
      Zed.read(fields, parts);
    } else if (Transforms.describes(fields)) {
      parts.transforms().read(fields);
    } else if (Kitti.describes(fields)) {
      parts.kitti().read(document.name(), fields);
    } else if (fields.isList(Ini.ROS_CAMERAS)) {
      for (Fields camera : fields.children(Ini.ROS_CAMERAS)) {
        CameraFiles.read(new Document(document.name(), camera, false, false), parts);
      }
    } else {
      CameraFiles.read(document, parts);
    }
  }
}
