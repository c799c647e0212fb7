package io.github.depthmend.io.internal.calibration;

import io.github.depthmend.Camera;
import io.github.depthmend.Pose;
import io.github.depthmend.Rig;
import io.github.depthmend.io.internal.FormatException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What the files of one rig have said. It does not change once it is settled. */
public final class Parts {
  private final List<Device> devices = new ArrayList<>();
  private final Map<String, Rectification> rectifications = new HashMap<>();
  private final Map<Role, Pose> mounts = new EnumMap<>(Role.class);
  private final List<String> remarks = new ArrayList<>();
  private final Kitti kitti = new Kitti();
  private Transforms transforms = new Transforms();
  private @Nullable Pose pose;
  private OptionalDouble unit = OptionalDouble.empty();
  private String scannerFrame = "";
  private double depthOffset;
  private boolean guessedRoles;
  private boolean alignedAtGuideSize;
  private UnaryOperator<Rig> conversion = rig -> rig;

  public static Parts of(Rig rig) {
    Parts parts = new Parts();
    rig.depth()
        .ifPresent(
            camera -> parts.devices.add(Device.of("depth", Role.DEPTH, Intrinsics.of(camera))));
    parts.devices.add(Device.of("guide", Role.GUIDE, Intrinsics.of(rig.guide())));
    parts.pose = rig.pose();
    if (rig.hasRadialDistances()) {
      parts.conversion = Rig::withRadialDistances;
    }
    rig.stereoBaseline()
        .ifPresent(metres -> parts.conversion = plain -> plain.withStereoBaseline(metres));
    return parts;
  }

  /** This pose between other cameras. */
  public Parts between(@Nullable Camera depth, Camera guide, String depthFrame, String guideFrame) {
    Parts whole = new Parts();
    if (depth != null) {
      whole.devices.add(
          Device.of("depth", Role.DEPTH, Intrinsics.of(depth))
              .inFrame(Transforms.bare(depthFrame)));
    }
    whole.scannerFrame = Transforms.bare(depthFrame);
    whole.devices.add(
        Device.of("guide", Role.GUIDE, Intrinsics.of(guide)).inFrame(Transforms.bare(guideFrame)));
    whole.remarks.addAll(remarks);
    whole.transforms = transforms;
    whole.pose = pose;
    whole.unit = unit;
    whole.depthOffset = depthOffset;
    whole.conversion = conversion;
    return whole;
  }

  Kitti kitti() {
    return kitti;
  }

  Transforms transforms() {
    return transforms;
  }

  void add(Device device) throws FormatException {
    Role role = device.role();
    if ((role == Role.DEPTH || role == Role.GUIDE) && find(role) != null) {
      throw new FormatException(
          "describes a second camera for the %s: give the files of one rig alone"
              .formatted(role == Role.DEPTH ? "depth" : "guide"));
    } else if (role != Role.SPARE
        && devices.stream().filter(other -> other.role() != Role.SPARE).count() == 2) {
      throw new FormatException("describes a third camera: give the files of one rig alone");
    }
    devices.add(device);
  }

  /** Of any number of cameras, takes the likeliest two, and keeps the others as spares. */
  void addAmong(List<Device> all) throws FormatException {
    List<Device> rest = new ArrayList<>(all);
    Device guide = all.stream().filter(each -> each.role() == Role.GUIDE).findFirst().orElse(null);
    rest.remove(guide);
    Device depth = rest.stream().filter(each -> each.role() == Role.DEPTH).findFirst().orElse(null);
    guessedRoles = all.size() > 2 || (all.size() == 2 && (guide == null || depth == null));
    if (all.size() > 1) {
      depth = depth == null ? rest.get(0) : depth;
      rest.remove(depth);
      add(depth.as(Role.DEPTH));
    }
    add((guide == null ? rest.remove(0) : guide).as(Role.GUIDE));
    for (Device spare : rest) {
      add(spare.as(Role.SPARE));
    }
  }

  /** For a camera that another file may describe. */
  void setRectification(String camera, Rectification rectification) {
    rectifications.put(camera, rectification);
  }

  void setPose(Pose depthToGuide) throws FormatException {
    if (pose != null) {
      throw new FormatException("holds a second pose: give the files of one rig alone");
    }
    pose = depthToGuide;
  }

  /** Where one camera sits, in a file of its own. */
  void setMount(Role role, Pose toWorld) {
    mounts.put(role, toWorld);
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

  /** The device can align its depth itself, and then gives it the guide's size. */
  void alignAtGuideSize() {
    alignedAtGuideSize = true;
    guessedRoles = true;
  }

  void remark(String predicate) {
    remarks.add(predicate);
  }

  private @Nullable Device find(Role role) {
    return devices.stream().filter(device -> device.role() == role).findFirst().orElse(null);
  }

  /** Checks that the parts make one rig, as far as that can be told without a frame. */
  void settle() throws FormatException {
    if (kitti.isPresent()) {
      kitti.requireCamera();
      return;
    }
    if (pose == null && !mounts.isEmpty()) {
      pose =
          mounts
              .getOrDefault(Role.DEPTH, Pose.identity())
              .then(mounts.getOrDefault(Role.GUIDE, Pose.identity()).inverse());
    }
    if (pose != null && !transforms.isEmpty()) {
      throw new FormatException("holds a second pose: give the files of one rig alone");
    } else if (devices.isEmpty() && !isPoseAlone()) {
      throw new FormatException(
          "describes no camera in a format that is read: give " + Formats.NAMES);
    }
    guessedRoles |= devices.stream().filter(device -> device.role() == Role.UNKNOWN).count() == 2;
    for (int i = devices.size() - 1; i >= 0; i--) {
      Device device = devices.get(i);
      if (device.role() == Role.UNKNOWN) {
        device = device.as(find(Role.GUIDE) == null ? Role.GUIDE : Role.DEPTH);
      }
      devices.set(
          i,
          device.rectifiedBy(rectifications.getOrDefault(device.name(), device.rectification())));
    }
    Device depth = find(Role.DEPTH);
    Device guide = find(Role.GUIDE);
    if (depth != null && guide != null) {
      poseBetween(depth, guide, note -> {});
    }
  }

  boolean isPoseAlone() {
    return devices.isEmpty() && !kitti.isPresent() && (pose != null || !transforms.isEmpty());
  }

  /** From one raw camera to the other. */
  private Pose poseBetween(Device depth, Device guide, Consumer<String> notes)
      throws FormatException {
    boolean oneFrame = !depth.frame().isEmpty() && depth.frame().equals(guide.frame());
    if (pose != null) {
      return depth.role() == Role.GUIDE ? pose.inverse() : pose;
    } else if (!transforms.isEmpty() && !oneFrame) {
      return transforms.between(depth.frame(), guide.frame(), notes);
    } else if (depth.toWorld() != null && guide.toWorld() != null) {
      return depth.toWorld().then(guide.toWorld().inverse());
    } else if (oneFrame || depth.hasBaseline() || guide.hasBaseline()) {
      return depth.toPair().then(guide.toPair().inverse());
    }
    throw new FormatException(
        "has two cameras but no pose between them: add a file with their rotation and translation");
  }

  /** The depth's size is 0 for points, and the guide's is 0 if there is none. */
  public Rig rig(
      int depthWidth,
      int depthHeight,
      int width,
      int height,
      Choices choices,
      Consumer<String> notes)
      throws FormatException {
    remarks.forEach(notes);
    if (kitti.isPresent()) {
      return width == 0
          ? kitti.rig(false, depthWidth, depthHeight, choices.depthFile())
          : kitti.rig(depthWidth == 0, width, height, choices.guideFile());
    } else if (devices.isEmpty()) {
      throw new FormatException("has a pose but no camera: add the cameras' files");
    }
    boolean open = choices.cameras().isEmpty();
    Device depth = open ? find(Role.DEPTH) : named(choices.cameras().get(0));
    Device guide = open ? find(Role.GUIDE) : named(choices.cameras().get(1));
    if (width == 0) {
      Device own = Objects.requireNonNull(depth == null ? guide : depth);
      noteRoles(open, own, guide == null ? own : guide, notes);
      return conversion.apply(
          Rig.aligned(View.of(own, Role.DEPTH, depthWidth, depthHeight, choices, notes).camera()));
    } else if (guide == null) {
      throw new FormatException("describes only the depth's camera: add the guide's");
    }
    if (open && alignedAtGuideSize && depthWidth == width && depthHeight == height) {
      depth = guide;
    }
    noteRoles(open, depth == null ? guide : depth, guide, notes);
    View target = View.of(guide, Role.GUIDE, width, height, choices, notes);
    if (depthWidth == 0) {
      return Rig.ofScanner(target.camera(), target.after(scannerPose(depth, guide, notes)));
    } else if (depth == null) {
      if (!scannerPose(null, guide, notes).equals(Pose.identity())) {
        throw new FormatException("has a pose but lacks the depth's camera: add it");
      }
      depth = guide;
    }
    boolean oneDevice = depth.equals(guide);
    Choices.Rectified stated = choices.rectified();
    // With one camera, a guide that is rectified has its depth aligned to it.
    if (oneDevice && (stated == null || stated.guide() || !stated.depth())) {
      return conversion.apply(Rig.aligned(target.camera()));
    }
    View source = View.of(depth, Role.DEPTH, depthWidth, depthHeight, choices, notes);
    Pose raw = oneDevice ? Pose.identity() : poseBetween(depth, guide, notes);
    return conversion.apply(
        Rig.of(source.camera(), target.camera(), target.after(source.before(raw))));
  }

  private Pose scannerPose(@Nullable Device depth, Device guide, Consumer<String> notes)
      throws FormatException {
    if (depth != null) {
      return depth.equals(guide) ? Pose.identity() : poseBetween(depth, guide, notes);
    }
    return transforms.isEmpty()
        ? Objects.requireNonNullElse(pose, Pose.identity())
        : transforms.between(scannerFrame, guide.frame(), notes);
  }

  private void noteRoles(boolean open, Device depth, Device guide, Consumer<String> notes) {
    if (open && guessedRoles) {
      notes.accept(
          "does not say which of %s took which image: to confirm or change the choice, name the cameras as %s,%s (the depth's first)"
              .formatted(names(), depth.name(), guide.name()));
    }
  }

  private Device named(String name) throws FormatException {
    return devices.stream()
        .filter(device -> device.name().equalsIgnoreCase(name))
        .findFirst()
        .orElseThrow(
            () ->
                new FormatException(
                    "has no camera named \"%.60s\": choose from %s".formatted(name, names())));
  }

  private String names() {
    return devices.stream().map(Device::name).collect(Collectors.joining(", "));
  }

  public OptionalDouble unit() {
    return unit;
  }

  public double depthOffset() {
    return depthOffset;
  }
}
