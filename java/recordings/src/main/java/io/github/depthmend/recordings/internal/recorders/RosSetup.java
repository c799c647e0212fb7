package io.github.depthmend.recordings.internal.recorders;

import io.github.depthmend.Camera;
import io.github.depthmend.Pose;
import io.github.depthmend.Rig;
import io.github.depthmend.io.Calibration;
import io.github.depthmend.io.DepthFileException;
import io.github.depthmend.recordings.internal.bytes.Location;
import io.github.depthmend.recordings.internal.bytes.Malformed;
import io.github.depthmend.recordings.internal.contents.Contents;
import io.github.depthmend.recordings.internal.contents.Kind;
import io.github.depthmend.recordings.internal.contents.Setup;
import io.github.depthmend.recordings.internal.contents.View;
import io.github.depthmend.recordings.internal.messages.CameraInfo;
import io.github.depthmend.recordings.internal.messages.TopicNames;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Makes rigs, poses and units of a bag's CameraInfo, tf and RealSense topics. */
final class RosSetup implements Setup {
  private static final Pose OPTICAL_TO_BODY =
      Pose.of(new double[] {0, 0, 1, -1, 0, 0, 0, -1, 0}, new double[3]);
  private static final Pattern EXTRINSICS =
      Pattern.compile("(?s)(.*/)extrinsics/([a-z0-9]+)_to_([a-z0-9]+)");

  /** An image's camera, and the way from its view to the axes that the image names. */
  private record Eye(Camera camera, Pose toAxes, CameraInfo info) {}

  final CameraTopics cameras;
  final Transforms transforms = new Transforms();
  final RealSenseTopics realSense;

  /** What RealSense's ROS driver publishes beside tf, by topic. */
  final Map<String, Pose> extrinsics = new TreeMap<>();

  private final Location location;

  RosSetup(Contents contents) {
    this.location = contents.location;
    this.cameras = new CameraTopics(contents.tracks);
    this.realSense = new RealSenseTopics(cameras);
  }

  private static String axes(View view) {
    return view.shot().form().axes();
  }

  private static boolean inOneFrame(View depth, View guide) {
    return axes(depth).equals(axes(guide))
        || (!depth.isScan() && (axes(depth).isEmpty() || axes(guide).isEmpty()));
  }

  @Override
  public Optional<Calibration> calibration(View depth, View guide, Consumer<String> notes)
      throws DepthFileException {
    Optional<Eye> source = eyeOf(depth, notes);
    Optional<Eye> target = eyeOf(guide, notes);
    Optional<Rig> rig;
    if (depth.isScan()) {
      Eye eye = target.orElseThrow(() -> lacksInfo(guide));
      Pose way =
          inOneFrame(depth, guide)
              ? Pose.identity()
              : between(depth, guide).orElseThrow(() -> lacksTransform(depth, guide));
      rig =
          Optional.of(
              Rig.ofScanner(
                  eye.camera,
                  way.then(optical(guide, notes).inverse()).then(eye.toAxes.inverse())));
    } else if (inOneFrame(depth, guide)) {
      rig = target.or(() -> source).map(eye -> sameFrame(source.orElse(eye), eye, depth, notes));
    } else if (cameras.isEmpty() && transforms.isEmpty()) {
      rig = Optional.empty();
    } else {
      rig =
          Optional.of(
              twoFrames(
                  source.orElseThrow(() -> lacksInfo(depth)),
                  target.orElseThrow(() -> lacksInfo(guide)),
                  depth,
                  guide,
                  notes));
    }
    return rig.map(found -> Calibration.of(location.name(), found));
  }

  @Override
  public Optional<Rig> cameras(View depth, View guide) throws DepthFileException {
    Camera target = eyeOf(guide, note -> {}).orElseThrow(() -> lacksInfo(guide)).camera;
    return Optional.of(
        depth.isScan()
            ? Rig.aligned(target)
            : Rig.of(
                eyeOf(depth, note -> {}).orElseThrow(() -> lacksInfo(depth)).camera,
                target,
                Pose.identity()));
  }

  private Optional<Eye> eyeOf(View view, Consumer<String> notes) throws DepthFileException {
    CameraInfo info = view.isScan() ? null : cameras.of(view).orElse(null);
    if (info == null) {
      return Optional.empty();
    }
    String topic = view.track().name;
    if (!info.frame().isEmpty() && !axes(view).isEmpty() && !info.frame().equals(axes(view))) {
      notes.accept(
          "has images on %s in the frame %s, and beside them a CameraInfo for %s, which is used for them"
              .formatted(topic, axes(view), info.frame()));
    }
    try {
      Pose turn = info.rectification();
      boolean rectified = TopicNames.isRectified(topic);
      if (!rectified
          && view.track().kind == Kind.DEPTH
          && !TopicNames.isAligned(topic)
          && !isStill(turn)) {
        notes.accept(
            "has a stereo camera's R for " + topic + ", so that depth is taken to be rectified");
        rectified = true;
      }
      Pose toAxes =
          cameras.sharesAxes(info)
              ? toFirstCamera(info, rectified)
              : rectified ? turn.inverse() : Pose.identity();
      return Optional.of(new Eye(info.camera(rectified), toAxes, info));
    } catch (IllegalArgumentException e) {
      throw location.refusal(
          "has an unusable CameraInfo for %s, as %s: give a calibration"
              .formatted(topic, Malformed.of(e).getMessage()));
    }
  }

  private static Pose toFirstCamera(CameraInfo info, boolean rectified) {
    return (rectified ? Pose.identity() : info.rectification())
        .then(info.fromFirstCamera().inverse());
  }

  /** Within the rounding of a stored matrix. */
  private static boolean isStill(Pose pose) {
    double[] turn = pose.rotation();
    return IntStream.range(0, 9).allMatch(i -> Math.abs(turn[i] - (i % 4 == 0 ? 1 : 0)) < 1e-4)
        && length(pose) < 1e-6;
  }

  private static double length(Pose pose) {
    return Math.sqrt(Arrays.stream(pose.translation()).map(part -> part * part).sum());
  }

  /** Depth that a driver has registered needs no second resampling. */
  private static Rig sameFrame(Eye source, Eye target, View depth, Consumer<String> notes) {
    Pose pose = source.toAxes.then(target.toAxes.inverse());
    // DepthAI's driver leaves its stereo baseline in the P of depth that it has aligned.
    String topic = TopicNames.withoutTransport(depth.track().name);
    if (length(pose) > 0
        && isStill(target.info.fromFirstCamera())
        && (TopicNames.isAligned(topic) || topic.endsWith("/stereo/image_raw"))) {
      notes.accept(
          "has a baseline in the P of "
              + topic
              + ", which is not used, as that depth is aligned already");
      pose = Pose.identity();
    }
    Camera own = source.camera;
    Camera scaled = target.camera.scaledTo(own.width(), own.height());
    boolean same =
        DoubleStream.of(
                    own.fx() - scaled.fx(),
                    own.fy() - scaled.fy(),
                    own.cx() - scaled.cx(),
                    own.cy() - scaled.cy())
                .allMatch(gap -> Math.abs(gap) < 0.51)
            && Arrays.equals(own.distortion(), scaled.distortion());
    return same && isStill(pose)
        ? Rig.aligned(target.camera)
        : Rig.of(own, target.camera, isStill(pose) ? Pose.identity() : pose);
  }

  private Rig twoFrames(Eye source, Eye target, View depth, View guide, Consumer<String> notes)
      throws DepthFileException {
    Optional<Pose> way = between(depth, guide);
    if (way.isPresent()) {
      Pose turned = optical(depth, notes).then(way.get()).then(optical(guide, notes).inverse());
      return Rig.of(
          source.camera,
          target.camera,
          source.toAxes.then(checked(turned, depth, guide, notes)).then(target.toAxes.inverse()));
    }
    // The second camera of a rectified pair has the first one's focal length, and their baseline.
    double[] first = source.info.p();
    double[] second = target.info.p();
    boolean pair =
        first[3] != second[3]
            && Math.abs(
                    first[0] / source.info.region()[2] * target.info.region()[2] / second[0] - 1)
                < 1e-3;
    if (!pair) {
      throw lacksTransform(depth, guide);
    }
    notes.accept(
        "has no transform from %s to %s, so the baseline in their P is used"
            .formatted(axes(depth), axes(guide)));
    try {
      return Rig.of(
          source.camera,
          target.camera,
          source
              .toAxes
              .then(toFirstCamera(source.info, false))
              .then(toFirstCamera(target.info, false).inverse())
              .then(target.toAxes.inverse()));
    } catch (IllegalArgumentException e) {
      throw lacksTransform(depth, guide);
    }
  }

  private Optional<Pose> between(View depth, View guide) {
    return transforms
        .between(axes(depth), depth.shot(), axes(guide), guide.shot())
        .or(() -> realSense.between(axes(depth), axes(guide)))
        .or(
            () ->
                extrinsics.entrySet().stream()
                    .flatMap(
                        known -> published(known.getKey(), known.getValue(), depth, guide).stream())
                    .findFirst());
  }

  private static Optional<Pose> published(String topic, Pose pose, View depth, View guide) {
    Matcher names = EXTRINSICS.matcher(topic);
    return Optional.of(pose)
        .filter(
            any ->
                names.matches()
                    && depth.track().name.startsWith(names.group(1) + names.group(2) + "/")
                    && guide.track().name.startsWith(names.group(1) + names.group(3) + "/"));
  }

  /** From a camera's own axes to those that its images name. */
  private Pose optical(View view, Consumer<String> notes) {
    if (!transforms.isBody(axes(view), view.shot())) {
      return Pose.identity();
    }
    notes.accept(bodyNote(view));
    return OPTICAL_TO_BODY;
  }

  private static String bodyNote(View view) {
    return "has %s in the frame %s, which is no optical frame, so its camera is taken to look along that frame's x, with z up"
        .formatted(view.track().name, axes(view));
  }

  /** Where the tree gave no sign of a body's axes, the way between the cameras may. */
  private static Pose checked(Pose pose, View depth, View guide, Consumer<String> notes) {
    // Cameras that share a view do not look a right angle apart.
    if (pose.rotation()[8] < 0.3) {
      for (View view : List.of(depth, guide)) {
        Pose mended =
            view.equals(depth) ? OPTICAL_TO_BODY.then(pose) : pose.then(OPTICAL_TO_BODY.inverse());
        if (!Transforms.isNamedOptical(axes(view)) && mended.rotation()[8] > 0.9) {
          notes.accept(bodyNote(view));
          return mended;
        }
      }
    }
    double[] shift = pose.translation();
    if (Transforms.isNamedBody(axes(depth))
        && Transforms.isNamedBody(axes(guide))
        && Math.abs(shift[0]) < 0.5 * Math.hypot(shift[1], shift[2])) {
      notes.accept(
          "has its cameras in the frames %s and %s, which may be no optical frames, as they do not lie side by side: if the edges disagree, give a calibration, for which the pose alone will do"
              .formatted(axes(depth), axes(guide)));
    }
    return pose;
  }

  private DepthFileException lacksInfo(View view) {
    return location.refusal(
        "lacks a CameraInfo for %s in its frame %s: give a calibration"
            .formatted(view.track().name, axes(view)));
  }

  private DepthFileException lacksTransform(View depth, View guide) {
    return location.refusal(
        "lacks a transform from %s to %s: %sgive a calibration, for which the pose alone will do"
            .formatted(
                axes(depth),
                axes(guide),
                location.name().matches("(?s).*_0*[1-9][0-9]*\\.(bag|db3|mcap)")
                    ? "if it is part of a split bag, give a folder of all the parts and no other; or else "
                    : ""));
  }

  @Override
  public Optional<Pose> pose(View guide) {
    Optional<Pose> toWorld = transforms.toWorld(axes(guide), guide.shot());
    if (toWorld.isEmpty()) {
      return toWorld;
    }
    Pose toAxes = Pose.identity();
    try {
      toAxes = eyeOf(guide, note -> {}).map(Eye::toAxes).orElse(toAxes);
    } catch (DepthFileException replaced) {
      // The user's calibration stands in for an unusable one.
    }
    return toWorld.map(toAxes.then(optical(guide, note -> {}))::then);
  }

  @Override
  public void explainPoses(View guide, Consumer<String> notes) {
    if (transforms.toWorld(axes(guide), guide.shot()).isPresent()) {
      optical(guide, notes);
    }
    transforms.ancestors(axes(guide)).stream()
        .filter(transforms.withTwoParents()::contains)
        .forEach(
            frame ->
                notes.accept(
                    "gives the frame " + frame + " two parents, of which the first is used"));
  }

  /** By ROS's convention, whole numbers are millimetres and floats are metres. */
  @Override
  public OptionalDouble unit(View depth) {
    return OptionalDouble.of(statedUnit(depth).orElse(0.001));
  }

  private OptionalDouble statedUnit(View depth) {
    double own = depth.shot().form().unit();
    return own > 0 ? OptionalDouble.of(own) : realSense.unitOf(depth);
  }

  /**
   * The D405 sees from 7 to 50 cm, and its colour comes from the depth's own lens. Other cameras
   * see a whole room, and with their two lenses a wrong unit shows in the edges.
   */
  @Override
  public Optional<String> doubtUnit(View depth, View guide, double distance) {
    String names = depth.track().name + " " + axes(depth);
    boolean fromRealSense = names.matches("(?s).*(depth/image_rect_raw|aligned_depth_to_).*");
    boolean oneLens =
        axes(guide).contains("color")
            && transforms
                .between(
                    axes(guide).replace("color", "depth"), depth.shot(), axes(guide), guide.shot())
                .filter(pose -> length(pose) < 0.002)
                .isPresent();
    boolean isD405 = names.matches("(?is).*d405.*") || (fromRealSense && oneLens);
    double farthest = isD405 ? 0.7 : 20;
    return Optional.of(
            String.format(
                Locale.ROOT,
                "states no unit for %s, so it is taken for millimetres, which puts the scene %.1f m away: if it is in 0.1 mm, as a RealSense D405's may be, give its steps in a metre as 10000",
                depth.track().name,
                distance))
        .filter(doubt -> statedUnit(depth).isEmpty() && distance > farthest);
  }
}
