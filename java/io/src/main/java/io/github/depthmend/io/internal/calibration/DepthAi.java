package io.github.depthmend.io.internal.calibration;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import io.github.depthmend.Camera;
import io.github.depthmend.Pose;
import io.github.depthmend.io.internal.FormatException;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/** The JSON of a Luxonis OAK's EEPROM. Each camera has a pose to another, in centimetres. */
final class DepthAi {
  private static final int COLOUR_SOCKET = 0;

  private final Map<Integer, Fields> sockets = new TreeMap<>();
  private final Parts parts;

  private DepthAi(Parts parts) {
    this.parts = parts;
  }

  static void read(Fields fields, Parts parts) throws FormatException {
    DepthAi device = new DepthAi(parts);
    for (JsonElement entry : fields.object().getAsJsonArray("cameraData")) {
      if (!(entry instanceof JsonArray pair) || pair.size() != 2) {
        throw fields.wrong("cameraData", "no pairs of a socket and a camera");
      }
      JsonObject named = new JsonObject();
      named.add("socket", pair.get(0));
      named.add("camera", pair.get(1));
      Fields both = new Fields(named, "cameraData.");
      device.sockets.put(both.whole("socket"), both.child("camera"));
    }
    device.addCameras(fields);
    parts.setUnit(0.001);
    parts.alignAtGuideSize();
  }

  private void addCameras(Fields fields) throws FormatException {
    boolean coloured = sockets.containsKey(COLOUR_SOCKET);
    if (coloured) {
      parts.add(device("color", Role.GUIDE, COLOUR_SOCKET));
    }
    if (!fields.isGroup("stereoRectificationData")) {
      return;
    }
    Fields stereo = fields.child("stereoRectificationData");
    Fields right = sockets.get(stereo.whole("rightCameraSocket"));
    if (right == null || !sockets.containsKey(stereo.whole("leftCameraSocket"))) {
      return;
    }
    // The device rectifies both images to the right camera's matrix.
    Intrinsics rectified = Intrinsics.cropped(pinhole(right));
    parts.add(
        device("right", coloured ? Role.DEPTH : Role.GUIDE, stereo.whole("rightCameraSocket"))
            .rectifiedBy(Rectification.usual(rectified, stereo.turn("rectifiedRotationRight"))));
    parts.add(
        device("left", Role.SPARE, stereo.whole("leftCameraSocket"))
            .rectifiedBy(Rectification.usual(rectified, stereo.turn("rectifiedRotationLeft"))));
  }

  private Device device(String name, Role role, int socket) throws FormatException {
    Fields fields = Objects.requireNonNull(sockets.get(socket));
    double[] all =
        fields.has("distortionCoeff") ? fields.numbers("distortionCoeff") : new double[0];
    boolean fisheye = fields.has("cameraType") && fields.whole("cameraType") == 1;
    Camera camera =
        fisheye
            ? pinhole(fields).withFisheye(Arrays.copyOf(all, 4))
            : pinhole(fields).withDistortion(Arrays.copyOf(all, 8));
    Intrinsics raw =
        (width, height, image, notes) -> {
          if (Arrays.stream(all).skip(8).anyMatch(value -> value != 0)) {
            notes.accept(
                "has a prism or a tilt in the " + name + " camera's lens, which is ignored");
          }
          return Intrinsics.cropped(camera).at(width, height, image, notes);
        };
    return Device.of(name, role, raw).at(toLast(socket));
  }

  private static Camera pinhole(Fields fields) throws FormatException {
    return Intrinsics.pinhole(
        fields, "intrinsicMatrix", fields.whole("width"), fields.whole("height"));
  }

  /** The way to the camera at the end of the chain. */
  private Pose toLast(int socket) throws FormatException {
    Pose way = Pose.identity();
    Fields camera = Objects.requireNonNull(sockets.get(socket));
    for (int step = 0; step < sockets.size(); step++) {
      Fields link = camera.child("extrinsics");
      Fields next = sockets.get(link.whole("toCameraSocket"));
      if (next == null) {
        return way;
      }
      double[] metres = Arrays.stream(link.numbers("translation", 3)).map(cm -> cm / 100).toArray();
      way = way.then(Pose.of(link.turn("rotationMatrix").rotation(), metres));
      camera = next;
    }
    throw new FormatException("has cameras whose poses lead in a circle: correct it");
  }
}
