package io.github.depthmend.recordings;

import io.github.depthmend.Camera;
import io.github.depthmend.Pose;
import io.github.depthmend.io.DepthFileException;
import io.github.depthmend.io.Frame;
import io.github.depthmend.recordings.internal.contents.Contents;
import io.github.depthmend.recordings.internal.pairing.FrameDecoder;
import io.github.depthmend.recordings.internal.pairing.Pairing;
import io.github.depthmend.recordings.internal.pairing.Wishes;
import io.github.depthmend.recordings.internal.pictures.Video;
import java.io.IOException;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/**
 * The chosen frames of a {@link Recording}, in the order of their stream. Many threads may read
 * them, in any order.
 */
public final class Frames {
  private final Contents contents;
  private final Pairing pairing;
  private final List<Track> tracks;
  private final FrameDecoder decoder;
  private final Set<String> notes = new LinkedHashSet<>();

  Frames(Contents contents, List<Track> tracks, Wishes wanted) throws IOException {
    Consumer<String> note =
        predicate -> notes.add(contents.location.refusal(predicate).getMessage());
    this.contents = contents;
    this.tracks = tracks;
    this.pairing = new Pairing(contents, wanted, note);
    this.decoder = new FrameDecoder(contents, wanted);
    decoder.explain(pairing.pairs, note);
    pairing.pairs.forEach(pair -> Video.expect(pair.guide().shot().payload()));
  }

  /** {@return the number of frames, which is at least 1} */
  public int size() {
    return pairing.pairs.size();
  }

  /** {@return where the depth comes from} */
  public Track depthTrack() {
    return tracks.get(contents.tracks.indexOf(pairing.depth));
  }

  /** {@return where the guides come from} */
  public Track guideTrack() {
    return tracks.get(contents.tracks.indexOf(pairing.guide));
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
    return List.copyOf(notes);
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
   * {@return when a frame's depth was taken, on the recording's own clock} It never goes back, even
   * if the stamps do.
   *
   * @param index the frame's
   */
  public Duration time(int index) {
    return Duration.ofNanos(pairing.pairs.get(index).time());
  }

  /**
   * {@return when a frame's guide was taken}
   *
   * @param index the frame's
   */
  public Duration guideTime(int index) {
    return Duration.ofNanos(pairing.pairs.get(index).guideTime());
  }

  /**
   * {@return what messages call a frame's depth map: its file, or its track and time}
   *
   * @param index the frame's
   */
  public String depthName(int index) {
    return decoder.depthName(pairing.pairs.get(index));
  }

  /**
   * {@return what messages call a frame's guide}
   *
   * @param index the frame's
   */
  public String guideName(int index) {
    return decoder.guideName(pairing.pairs.get(index));
  }

  /**
   * {@return the time that the recording states for a frame's depth, even if it makes no sense}
   *
   * @param index the frame's
   */
  public Duration stamp(int index) {
    return Duration.ofNanos(pairing.pairs.get(index).depth().shot().time());
  }

  /**
   * {@return the time that the recording states for a frame's guide}
   *
   * @param index the frame's
   */
  public Duration guideStamp(int index) {
    return Duration.ofNanos(pairing.pairs.get(index).guide().shot().time());
  }

  /**
   * {@return when the recorder got a frame's depth}
   *
   * @param index the frame's
   */
  public Duration logTime(int index) {
    return Duration.ofNanos(pairing.pairs.get(index).depth().shot().logged());
  }

  /**
   * {@return ROS's name for the axes of the guide's camera, in which a result lies}
   *
   * @param index the frame's
   */
  public Optional<String> frameId(int index) {
    return Optional.of(pairing.pairs.get(index).guide().shot().form().axes())
        .filter(name -> !name.isEmpty());
  }

  /**
   * {@return the camera of a frame's guide, if it is known} It decodes no pixels.
   *
   * @param index the frame's
   * @throws IOException a {@link DepthFileException} if the calibration does not fit
   */
  public Optional<Camera> camera(int index) throws IOException {
    return decoder.camera(pairing.pairs.get(index));
  }

  /**
   * {@return what takes a point of the guide's camera to the world, if it is known} It takes no
   * decoding.
   *
   * @param index the frame's
   * @throws IOException if it cannot be read
   */
  public Optional<Pose> pose(int index) throws IOException {
    return contents.setup.pose(pairing.pairs.get(index).guide());
  }

  /** {@return whether there are guides; if not, what is said of them here is the depth's} */
  public boolean hasGuide() {
    return !pairing.guide.equals(pairing.depth);
  }

  /**
   * Decodes a frame, which is a depth map or a scan. Its capture has the time, and as far as they
   * are known the unit, rig and pose.
   *
   * @param index the frame's
   * @return the frame
   * @throws IOException a {@link DepthFileException} if it is damaged, which says nothing of the
   *     others
   */
  public Frame read(int index) throws IOException {
    return decoder.read(pairing.pairs.get(index));
  }

  /**
   * {@return the guide's own bytes, if the recording holds it as a JPEG or a PNG file}
   *
   * @param index the frame's
   * @throws IOException if it cannot be read
   */
  public Optional<byte[]> storedGuide(int index) throws IOException {
    return decoder.storedGuide(pairing.pairs.get(index));
  }

  /** {@return whether the guides are held as JPEG files} */
  public boolean hasJpegGuides() {
    return hasGuide() && pairing.guide.jpeg;
  }

  /**
   * {@return a checksum of all that a frame is made of, which takes no decoding}
   *
   * @param index the frame's
   * @throws IOException if it cannot be read
   */
  public long checksum(int index) throws IOException {
    return decoder.checksum(pairing.pairs.get(index));
  }
}
