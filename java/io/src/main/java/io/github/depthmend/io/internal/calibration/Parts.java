package io.github.depthmend.io.internal.calibration;

import com.google.gson.JsonObject;
import io.github.depthmend.Camera;
import io.github.depthmend.Pose;
import io.github.depthmend.Rig;
import io.github.depthmend.io.internal.FormatException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** What the files of one rig have said. It does not change once it is settled. */
public final class Parts {
  /** Whose camera a file describes. */
  enum Role {
    DEPTH,
    GUIDE,
    UNKNOWN
  }

  /** {@code toWorld} takes its points to any axes that the rig's files share. */
  private record Described(Intrinsics intrinsics, @Nullable Pose toWorld) {}

  private final Map<Role, Described> cameras = new EnumMap<>(Role.class);
  private final List<Described> unknown = new ArrayList<>();
  private final List<String> remarks = new ArrayList<>();
  private final Kitti kitti = new Kitti();
  private @Nullable Pose pose;
  private OptionalDouble unit = OptionalDouble.empty();
  private double depthOffset;
  private UnaryOperator<Rig> conversion = rig -> rig;

  public static Parts of(Rig rig) {
    Parts parts = new Parts();
    rig.depth()
        .ifPresent(
            camera -> parts.cameras.put(Role.DEPTH, new Described(Intrinsics.of(camera), null)));
    parts.cameras.put(Role.GUIDE, new Described(Intrinsics.of(rig.guide()), null));
    parts.pose = rig.pose();
    if (rig.hasRadialDistances()) {
      parts.conversion = Rig::withRadialDistances;
    }
    rig.stereoBaseline()
        .ifPresent(metres -> parts.conversion = plain -> plain.withStereoBaseline(metres));
    return parts;
  }

  /** Passes over a file that holds no calibration. */
  public void read(String name, ByteBuffer content) throws FormatException {
    if (!(Documents.parse(name, content) instanceof JsonObject root)) {
      return;
    }
    Fields fields = new Fields(root, "");
    String fileName = name.replaceFirst("(?s).*[/\\\\]", "");
    if (fields.find("formatVersion", "guide", "depth").isPresent()) {
      OwnFormat.read(fields, this);
    } else if (fields.has("CalibrationInformation")) {
      AzureKinect.read(fields.child("CalibrationInformation"), this);
    } else if (!kitti.read(fileName, fields)) {
      CameraFiles.read(fileName, fields, this);
    }
  }

  void add(Role role, Intrinsics intrinsics, @Nullable Pose toWorld) throws FormatException {
    if (role == Role.UNKNOWN) {
      unknown.add(new Described(intrinsics, toWorld));
    } else if (cameras.put(role, new Described(intrinsics, toWorld)) != null) {
      throw new FormatException(
          "describes a second camera for the %s: give the files of one rig alone"
              .formatted(role == Role.DEPTH ? "depth" : "guide"));
    }
  }

  void setPose(Pose depthToGuide) throws FormatException {
    if (pose != null) {
      throw new FormatException("holds a second pose: give the files of one rig alone");
    }
    pose = depthToGuide;
  }

  void setUnit(double metres) throws FormatException {
    if (!(metres >= 1e-12 && metres <= 1e12)) {
      throw new FormatException("gives a depth unit of " + metres + " m: correct it");
    }
    unit = OptionalDouble.of(metres);
  }

  void setDepthOffset(double metres) {
    depthOffset = metres;
  }

  void setConversion(UnaryOperator<Rig> change) {
    conversion = change;
  }

  void remark(String predicate) {
    remarks.add(predicate);
  }

  /** Checks that the parts make one rig. */
  public void settle() throws FormatException {
    if (kitti.isPresent()) {
      kitti.requireCamera();
      return;
    }
    if (cameras.size() + unknown.size() > 2) {
      throw new FormatException("describes more than two cameras: give the files of one rig alone");
    } else if (unknown.size() == 2) {
      remark("does not say which camera is which, so the first is taken for the depth's");
    }
    for (int i = unknown.size() - 1; i >= 0; i--) {
      cameras.put(cameras.containsKey(Role.GUIDE) ? Role.DEPTH : Role.GUIDE, unknown.get(i));
    }
    Described depth = cameras.get(Role.DEPTH);
    Described guide = cameras.get(Role.GUIDE);
    if (guide == null) {
      throw new FormatException(
          depth == null
              ? "describes no camera in a format that is read: give a calibration file"
              : "describes only the depth's camera: add the guide's");
    }
    if (pose == null && depth != null) {
      if (depth.toWorld == null || guide.toWorld == null) {
        throw new FormatException(
            "has two cameras but no pose between them: add a file with their rotation and translation");
      }
      pose = depth.toWorld.then(guide.toWorld.inverse());
    }
  }

  /** The depth's size is 0 for points. */
  public Rig rig(int depthWidth, int depthHeight, int width, int height, Consumer<String> notes)
      throws FormatException {
    remarks.forEach(notes);
    if (kitti.isPresent()) {
      return kitti.rig(depthWidth == 0, width, height);
    }
    Camera guide =
        Objects.requireNonNull(cameras.get(Role.GUIDE))
            .intrinsics
            .at(width, height, "guide", notes);
    Described depth = cameras.get(Role.DEPTH);
    Pose known = pose == null ? Pose.identity() : pose;
    if (depthWidth == 0) {
      return Rig.ofScanner(guide, known);
    } else if (depth != null) {
      return conversion.apply(
          Rig.of(depth.intrinsics.at(depthWidth, depthHeight, "depth map", notes), guide, known));
    } else if (!known.equals(Pose.identity())) {
      throw new FormatException("has a pose but lacks the depth's camera: add it");
    }
    return conversion.apply(Rig.aligned(guide));
  }

  public OptionalDouble unit() {
    return unit;
  }

  public double depthOffset() {
    return depthOffset;
  }
}
