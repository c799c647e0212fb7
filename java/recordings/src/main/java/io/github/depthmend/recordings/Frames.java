package io.github.depthmend.recordings;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.depthmend.Camera;
import io.github.depthmend.Capture;
import io.github.depthmend.Confidence;
import io.github.depthmend.DepthMap;
import io.github.depthmend.Guide;
import io.github.depthmend.Pose;
import io.github.depthmend.Rig;
import io.github.depthmend.io.Calibration;
import io.github.depthmend.io.DepthFileException;
import io.github.depthmend.io.Frame;
import io.github.depthmend.io.FrameReader;
import io.github.depthmend.recordings.Pairing.Pair;
import io.github.depthmend.recordings.internal.bytes.Malformed;
import io.github.depthmend.recordings.internal.contents.Contents;
import io.github.depthmend.recordings.internal.contents.Shot;
import io.github.depthmend.recordings.internal.pictures.Picture;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import java.util.zip.CRC32C;

/**
 * The chosen frames of a {@link Recording}, in the order of their times. Many threads may read
 * them, in any order.
 */
public final class Frames {
  private final Contents contents;
  private final Pairing pairing;
  private final Selection.Values selection;

  Frames(Contents contents, Pairing pairing, Selection selection) throws IOException {
    this.contents = contents;
    this.pairing = pairing;
    this.selection = selection.values;
    if (calibrationAt(0).isEmpty()) {
      pairing.note(
          "has no calibration for these streams, so its depth is taken to be aligned to the guide");
    }
    if (contents.video != null) {
      for (Pair pair : pairing.pairs) {
        contents.video.expect(pair.guide().payload());
      }
    }
  }

  /** {@return the number of frames, which is at least 1} */
  public int size() {
    return pairing.pairs.size();
  }

  /** {@return where the depth comes from} */
  public Track depthTrack() {
    return pairing.depth;
  }

  /** {@return where the guides come from} */
  public Track guideTrack() {
    return pairing.guide;
  }

  /** {@return how many depth maps in the range of time have no guide} */
  public int unpairedDepths() {
    return pairing.loneDepths;
  }

  /** {@return how many guides in the range of time have no depth map} */
  public int unpairedGuides() {
    return pairing.loneGuides;
  }

  /** {@return sentences for the user on what was assumed or left out} */
  public List<String> notes() {
    return List.copyOf(pairing.notes);
  }

  /**
   * {@return the place of a frame's depth map in its track, which no selection changes}
   *
   * @param index the frame's, from 0
   */
  public int number(int index) {
    return pairing.pairs.get(index).number();
  }

  /**
   * {@return when a frame's depth was taken, on the recording's own clock}
   *
   * @param index the frame's
   */
  public Duration time(int index) {
    return Duration.ofNanos(pairing.timeOf(pairing.pairs.get(index).depth()));
  }

  /**
   * {@return when a frame's guide was taken}
   *
   * @param index the frame's
   */
  public Duration guideTime(int index) {
    return Duration.ofNanos(pairing.timeOf(pairing.pairs.get(index).guide()));
  }

  /**
   * {@return what messages call a frame's depth map: its file, or its track and time}
   *
   * @param index the frame's
   */
  public String depthName(int index) {
    return nameOf(pairing.depth, pairing.pairs.get(index).depth());
  }

  /**
   * {@return what messages call a frame's guide}
   *
   * @param index the frame's
   */
  public String guideName(int index) {
    return nameOf(pairing.guide, pairing.pairs.get(index).guide());
  }

  /**
   * {@return the time that the recording states for a frame's depth, even if it makes no sense}
   *
   * @param index the frame's
   */
  public Duration stamp(int index) {
    return Duration.ofNanos(pairing.pairs.get(index).depth().time());
  }

  /**
   * {@return the time that the recording states for a frame's guide}
   *
   * @param index the frame's
   */
  public Duration guideStamp(int index) {
    return Duration.ofNanos(pairing.pairs.get(index).guide().time());
  }

  /**
   * {@return when the recorder got a frame's depth}
   *
   * @param index the frame's
   */
  public Duration logTime(int index) {
    return Duration.ofNanos(pairing.pairs.get(index).depth().logged());
  }

  /**
   * {@return ROS's name for the axes of the guide's camera, in which a result lies}
   *
   * @param index the frame's
   */
  public Optional<String> frameId(int index) {
    return Optional.of(contents.setup.frameId(pairing.guide.source))
        .filter(name -> !name.isEmpty());
  }

  /**
   * {@return the camera of a frame's guide, if it is known} It takes no decoding.
   *
   * @param index the frame's
   * @throws IOException a {@link DepthFileException} if the calibration does not fit
   */
  public Optional<Camera> camera(int index) throws IOException {
    Optional<Calibration> calibration = calibrationAt(index);
    return calibration.isEmpty()
        ? Optional.empty()
        : calibration
            .get()
            .fit(
                pairing.depth.width(),
                pairing.depth.height(),
                pairing.guide.width(),
                pairing.guide.height(),
                note -> {})
            .rig()
            .map(Rig::guide);
  }

  /**
   * {@return what takes a point of the guide's camera to the world, if it is known} It takes no
   * decoding.
   *
   * @param index the frame's
   * @throws IOException if it cannot be read
   */
  public Optional<Pose> pose(int index) throws IOException {
    return contents.setup.pose(pairing.pairs.get(index).guide().time());
  }

  /** {@return whether there are guides; if not, what is said of them here is the depth's} */
  public boolean hasGuide() {
    return !pairing.guide.equals(pairing.depth);
  }

  private String nameOf(Track track, Shot shot) {
    return Objects.requireNonNullElse(
        shot.file(),
        contents.location.name()
            + "#"
            + track.name()
            + "@"
            + BigDecimal.valueOf(pairing.timeOf(shot), 9).toPlainString());
  }

  /**
   * Decodes a frame. Its capture has the time, and as far as they are known the unit, rig and pose.
   *
   * @param index the frame's
   * @return the frame
   * @throws IOException a {@link DepthFileException} if it is damaged, which says nothing of the
   *     others
   */
  public Frame read(int index) throws IOException {
    Pair pair = pairing.pairs.get(index);
    DepthMap depth = decode(pairing.depth, pair.depth(), Picture::depth);
    Shot trust = pair.confidence();
    if (trust != null) {
      DepthMap bare = depth;
      depth =
          decode(
              pairing.confidence.orElseThrow(),
              trust,
              picture -> bare.withConfidence(Confidence.of(picture.depth())));
    }
    Guide guide = decode(pairing.guide, pair.guide(), Picture::guide);
    Capture capture = Capture.unknown().withTime(time(index));
    OptionalDouble unit = selection.unit.isPresent() ? selection.unit : pairing.depth.unit();
    capture = unit.isPresent() ? capture.withUnit(unit.getAsDouble()) : capture;
    Optional<Calibration> calibration = calibrationAt(index);
    // A pose is of no use without the camera.
    if (calibration.isPresent()) {
      capture = contents.setup.pose(pair.guide().time()).map(capture::withPose).orElse(capture);
    }
    FrameReader reader =
        calibration.map(FrameReader.standard()::withCalibration).orElse(FrameReader.standard());
    return reader.assemble(depthName(index), depth.withCapture(capture), guide);
  }

  /**
   * {@return the guide's own bytes, if the recording holds it as a JPEG or a PNG file}
   *
   * @param index the frame's
   * @throws IOException if it cannot be read
   */
  public Optional<byte[]> storedGuide(int index) throws IOException {
    return contents.video != null
        ? Optional.empty()
        : decode(pairing.guide, pairing.pairs.get(index).guide(), Picture::file);
  }

  /** {@return whether the guides are held as JPEG files} */
  public boolean hasJpegGuides() {
    return pairing.guide.jpeg;
  }

  /**
   * {@return a checksum of all that a frame is made of, which takes no decoding}
   *
   * @param index the frame's
   * @throws IOException if it cannot be read
   */
  public long checksum(int index) throws IOException {
    Pair pair = pairing.pairs.get(index);
    CRC32C checksum = new CRC32C();
    for (Shot shot :
        Stream.of(pair.depth(), pair.guide(), pair.confidence())
            .filter(Objects::nonNull)
            .toList()) {
      try {
        shot.payload().addTo(checksum);
      } catch (Malformed e) {
        throw damaged(depthName(index), e);
      }
    }
    checksum.update(
        List.of(
                calibrationAt(index),
                contents.setup.pose(pair.guide().time()),
                pairing.depth.unit(),
                selection.unit)
            .toString()
            .getBytes(UTF_8));
    return checksum.getValue();
  }

  private Optional<Calibration> calibrationAt(int index) throws IOException {
    return selection.calibration != null
        ? Optional.of(selection.calibration)
        : contents.setup.calibration(
            pairing.depth.source, pairing.guide.source, pairing.pairs.get(index).guide().time());
  }

  private interface Decoding<T> {
    T of(Picture picture) throws IOException;
  }

  private <T> T decode(Track track, Shot shot, Decoding<T> decoding) throws IOException {
    String name = nameOf(track, shot);
    try {
      return decoding.of(track.codec.open(name, shot.payload().read()));
    } catch (Malformed | IllegalArgumentException e) {
      throw damaged(name, e);
    }
  }

  private static DepthFileException damaged(String name, Exception cause) {
    String reason =
        String.valueOf(cause.getMessage()).replaceFirst("^T", "t").replaceFirst("\\.$", "");
    return DepthFileException.of(
        name,
        "cannot be decoded, as " + reason + ": check the recording and the choice of streams");
  }
}
