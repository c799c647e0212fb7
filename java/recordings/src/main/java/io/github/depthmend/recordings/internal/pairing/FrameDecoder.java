package io.github.depthmend.recordings.internal.pairing;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.depthmend.Camera;
import io.github.depthmend.Capture;
import io.github.depthmend.Confidence;
import io.github.depthmend.DepthMap;
import io.github.depthmend.Guide;
import io.github.depthmend.Rig;
import io.github.depthmend.io.Calibration;
import io.github.depthmend.io.DepthFileException;
import io.github.depthmend.io.Frame;
import io.github.depthmend.io.FrameReader;
import io.github.depthmend.recordings.internal.bytes.Malformed;
import io.github.depthmend.recordings.internal.contents.Contents;
import io.github.depthmend.recordings.internal.contents.Footage;
import io.github.depthmend.recordings.internal.contents.Setup;
import io.github.depthmend.recordings.internal.contents.View;
import io.github.depthmend.recordings.internal.pairing.Pairing.Pair;
import io.github.depthmend.recordings.internal.pictures.Picture;
import io.github.depthmend.recordings.internal.pictures.Video;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.CRC32C;

/** Turns pairs into frames, with their cameras, units and poses. Many threads may use it. */
public final class FrameDecoder {
  private final Contents contents;
  private final Setup setup;
  private final Wishes wanted;

  public FrameDecoder(Contents contents, Wishes wanted) {
    this.contents = contents;
    this.setup = contents.setup;
    this.wanted = wanted;
  }

  private static boolean hasGuide(Pair pair) {
    return !pair.guide().equals(pair.depth());
  }

  /**
   * Gives predicates on what is assumed of these frames. It throws if the first has half a
   * calibration.
   */
  public void explain(List<Pair> pairs, Consumer<String> notes) throws IOException {
    Pair first = pairs.get(0);
    if (calibration(first, notes).isEmpty() && hasGuide(first)) {
      notes.accept(
          "has no calibration for these streams, so its depth is taken to be aligned to the guide");
    }
    setup.explainPoses(pairs.get(pairs.size() / 2).guide(), notes);
    Footage track = first.depth().track();
    if (pairs.stream()
        .anyMatch(pair -> track.unit.isPresent() && !setup.unit(pair.depth()).equals(track.unit))) {
      notes.accept(
          "changes its depth unit, so every frame is converted to the coarsest, of %s m"
              .formatted(
                  BigDecimal.valueOf(track.unit.getAsDouble())
                      .stripTrailingZeros()
                      .toPlainString()));
    }
    if (wanted.unit.isEmpty()
        && !first.depth().isScan()
        && setup.doubtUnit(first.depth(), first.guide(), Double.MAX_VALUE).isPresent()) {
      distance(first)
          .ifPresent(
              metres -> setup.doubtUnit(first.depth(), first.guide(), metres).ifPresent(notes));
    }
  }

  /** The median, in metres. */
  private OptionalDouble distance(Pair pair) throws IOException {
    try {
      float[] samples = decode(pair.depth(), pair.time(), Picture::depth).toFloatArray();
      double[] valid =
          IntStream.range(0, (samples.length + 6) / 7)
              .mapToDouble(i -> samples[7 * i])
              .filter(value -> value > 0 && value < 0xffff)
              .sorted()
              .toArray();
      return valid.length == 0
          ? OptionalDouble.empty()
          : OptionalDouble.of(valid[valid.length / 2] * setup.unit(pair.depth()).orElse(0));
    } catch (DepthFileException damaged) {
      // The frame's own turn will name the cause.
      return OptionalDouble.empty();
    }
  }

  private Optional<Calibration> calibration(Pair pair, Consumer<String> notes) throws IOException {
    Calibration given = wanted.calibration;
    if (given != null && !given.isPoseAlone()) {
      return Optional.of(given);
    } else if (given == null || !hasGuide(pair)) {
      return setup.calibration(pair.depth(), pair.guide(), notes);
    }
    Rig rig =
        setup
            .cameras(pair.depth(), pair.guide())
            .orElseThrow(
                () ->
                    contents.location.refusal(
                        "has no cameras that a pose alone could complete: give a calibration with both of them"));
    Camera depth = pair.depth().isScan() ? null : rig.depth().orElse(rig.guide());
    return Optional.of(
        given.withCameras(
            depth,
            rig.guide(),
            pair.depth().shot().form().axes(),
            pair.guide().shot().form().axes()));
  }

  private OptionalDouble unit(Pair pair) {
    return wanted.unit.isPresent()
        ? wanted.unit
        : pair.depth().track().unit.isPresent()
            ? pair.depth().track().unit
            : setup.unit(pair.depth());
  }

  public Optional<Camera> camera(Pair pair) throws IOException {
    Optional<Calibration> calibration = calibration(pair, note -> {});
    if (calibration.isEmpty()) {
      return Optional.empty();
    }
    View guide = pair.guide();
    int[] size =
        !hasGuide(pair)
            ? new int[2]
            : guide.track().resizes
                ? decode(
                    guide,
                    pair.guideTime(),
                    picture -> new int[] {picture.width(), picture.height()})
                : new int[] {guide.width(), guide.height()};
    return calibration
        .get()
        .forFrame(depthName(pair), "")
        .fit(pair.depth().width(), pair.depth().height(), size[0], size[1], note -> {})
        .rig()
        .map(Rig::guide);
  }

  public Frame read(Pair pair) throws IOException {
    Capture capture = Capture.unknown().withTime(Duration.ofNanos(pair.time()));
    OptionalDouble unit = unit(pair);
    capture = unit.isPresent() ? capture.withUnit(unit.getAsDouble()) : capture;
    Optional<Calibration> calibration = calibration(pair, note -> {});
    // A pose is of no use without the camera.
    if (calibration.isPresent()) {
      capture = setup.pose(pair.guide()).map(capture::withPose).orElse(capture);
    }
    FrameReader reader =
        calibration.map(FrameReader.standard()::withCalibration).orElse(FrameReader.standard());
    if (pair.depth().isScan()) {
      return reader.assemble(
          depthName(pair),
          decode(pair.depth(), pair.time(), Picture::points),
          guide(pair),
          capture);
    }
    DepthMap depth = depth(pair).withCapture(capture);
    return hasGuide(pair)
        ? reader.assemble(depthName(pair), depth, guide(pair))
        : reader.assemble(depthName(pair), depth);
  }

  private Guide guide(Pair pair) throws IOException {
    return decode(pair.guide(), pair.guideTime(), Picture::guide);
  }

  private DepthMap depth(Pair pair) throws IOException {
    DepthMap depth = inTracksUnit(decode(pair.depth(), pair.time(), Picture::depth), pair.depth());
    View trust = pair.confidence();
    return trust == null
        ? depth
        : decode(trust, pair.time(), picture -> depth.withConfidence(levels(picture.depth())));
  }

  /** The results of one recording share one scale. */
  private DepthMap inTracksUnit(DepthMap depth, View view) {
    double common = view.track().unit.orElse(0);
    double own = setup.unit(view).orElse(common);
    if (common == 0 || own == common) {
      return depth;
    }
    float[] values = depth.toFloatArray();
    short[] whole = new short[values.length];
    for (int i = 0; i < values.length; i++) {
      values[i] = values[i] == 0xffff ? 0 : (float) (values[i] * own / common);
      whole[i] = (short) Math.round(values[i]);
    }
    return common == 1
        ? DepthMap.ofFloat(depth.width(), depth.height(), values)
        : DepthMap.ofUnsigned16(depth.width(), depth.height(), whole);
  }

  /** Apps that want ARKit's three levels to be seen store them as 0, 127 and 255. */
  private static Confidence levels(DepthMap stored) {
    float[] values = stored.toFloatArray();
    if (IntStream.range(0, values.length)
        .allMatch(
            i -> values[i] == 0 || values[i] == 127 || values[i] == 128 || values[i] == 255)) {
      for (int i = 0; i < values.length; i++) {
        values[i] = (float) Math.floor(values[i] / 127);
      }
    }
    return Confidence.ofFloat(stored.width(), stored.height(), values);
  }

  public Optional<byte[]> storedGuide(Pair pair) throws IOException {
    return !hasGuide(pair) || Video.isFrame(pair.guide().shot().payload())
        ? Optional.empty()
        : decode(pair.guide(), pair.guideTime(), Picture::file);
  }

  public long checksum(Pair pair) throws IOException {
    CRC32C checksum = new CRC32C();
    for (View view :
        Stream.of(pair.depth(), pair.guide(), pair.confidence())
            .filter(Objects::nonNull)
            .distinct()
            .toList()) {
      try {
        view.shot().payload().addTo(checksum);
      } catch (Malformed e) {
        throw damaged(depthName(pair), e);
      }
    }
    OptionalDouble common = pair.depth().track().unit;
    OptionalDouble own = setup.unit(pair.depth());
    checksum.update(
        (List.of(calibration(pair, note -> {}), setup.pose(pair.guide()), common, wanted.unit)
                + (own.equals(common) ? "" : own.toString()))
            .getBytes(UTF_8));
    return checksum.getValue();
  }

  public String depthName(Pair pair) {
    return nameOf(pair.depth(), pair.time());
  }

  public String guideName(Pair pair) {
    return nameOf(pair.guide(), pair.guideTime());
  }

  private String nameOf(View view, long time) {
    return Objects.requireNonNullElse(
        view.shot().file(),
        contents.location.name()
            + "#"
            + view.track().name
            + "@"
            + BigDecimal.valueOf(time, 9).toPlainString());
  }

  private interface Decoding<T> {
    T of(Picture picture) throws IOException;
  }

  private <T> T decode(View view, long time, Decoding<T> decoding) throws IOException {
    String name = nameOf(view, time);
    try {
      return decoding.of(view.track().codec.open(name, view.shot().payload().read()));
    } catch (Malformed | IllegalArgumentException e) {
      throw damaged(name, e);
    }
  }

  private static DepthFileException damaged(String name, Exception cause) {
    return DepthFileException.of(
        name,
        "cannot be decoded, as "
            + Malformed.of(cause).getMessage()
            + ": check the recording and the choice of streams");
  }
}
