package io.github.depthmend.recordings.internal.recorders;

import io.github.depthmend.Camera;
import io.github.depthmend.Pose;
import io.github.depthmend.Rig;
import io.github.depthmend.io.Calibration;
import io.github.depthmend.io.DepthFileException;
import io.github.depthmend.recordings.internal.bytes.Bytes;
import io.github.depthmend.recordings.internal.bytes.Cursor;
import io.github.depthmend.recordings.internal.bytes.FileBytes;
import io.github.depthmend.recordings.internal.bytes.Location;
import io.github.depthmend.recordings.internal.bytes.Malformed;
import io.github.depthmend.recordings.internal.contents.Contents;
import io.github.depthmend.recordings.internal.contents.Footage;
import io.github.depthmend.recordings.internal.contents.Kind;
import io.github.depthmend.recordings.internal.contents.Setup;
import io.github.depthmend.recordings.internal.contents.View;
import io.github.depthmend.recordings.internal.pictures.RawPicture;
import io.github.depthmend.recordings.internal.pictures.StoredPicture;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.zip.InflaterInputStream;

/**
 * The .sens file of ScanNet, BundleFusion and their kin, version 4. Its matrices are 4 × 4, row by
 * row.
 */
final class ScanNetFile implements Setup {
  private static final int VERSION = 4;
  private static final int LONGEST_NAME = 4096;
  private static final int MATRIX = 16 * Float.BYTES;
  private static final int FRAME_HEADER = MATRIX + 4 * Long.BYTES;

  // The kinds of compression: of both, and of depth.
  private static final int RAW = 0;
  private static final int ZLIB = 1;

  /** A camera's matrix, its way to the axes that both share, and how its images are stored. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Sensor(
      double[] k, Optional<Pose> toRig, long compression, long width, long height) {
    Camera camera() {
      return Camera.pinhole((int) width, (int) height, k[0], k[5], k[2], k[6]);
    }
  }

  private final Location location;
  private final Sensor color;
  private final Sensor depth;
  private final List<Optional<Pose>> poses = new ArrayList<>();

  private ScanNetFile(Location location, Cursor in) throws Malformed {
    this.location = location;
    double[][] matrices = {matrix(in), matrix(in), matrix(in), matrix(in)};
    long colorCompression = in.unsigned32();
    long depthCompression = in.unsigned32();
    color =
        new Sensor(
            matrices[0],
            PhoneCameras.ofRows(matrices[1]),
            colorCompression,
            in.unsigned32(),
            in.unsigned32());
    depth =
        new Sensor(
            matrices[2],
            PhoneCameras.ofRows(matrices[3]),
            depthCompression,
            in.unsigned32(),
            in.unsigned32());
  }

  /** It has no magic number, but a version and the length of its sensor's name. */
  static boolean starts(ByteBuffer start) {
    return start.limit() >= 12
        && start.getInt(0) == VERSION
        && start.getLong(4) >= 0
        && start.getLong(4) <= LONGEST_NAME;
  }

  private static double[] matrix(Cursor in) throws Malformed {
    double[] values = new double[16];
    for (int i = 0; i < values.length; i++) {
      values[i] = in.float32();
    }
    return values;
  }

  static void read(Contents contents) throws IOException {
    try (FileBytes file = new FileBytes(contents.location)) {
      Cursor in = new Cursor(file.read(0, 2 * LONGEST_NAME));
      in.skip(4);
      in.skip(in.signed64());
      ScanNetFile setup = new ScanNetFile(contents.location, in);
      contents.setup = setup;
      contents.partner = place -> place;
      float stepsInMetre = in.float32();
      if (!(stepsInMetre >= 1e-3 && stepsInMetre <= 1e9)) {
        throw contents.location.refusal("has no valid depth shift: check that it is a .sens file");
      }
      long count = in.signed64();
      setup.readFrames(file, in.position(), count, 1.0 / stepsInMetre, contents);
    } catch (Malformed e) {
      if (contents.tracks.isEmpty()) {
        throw contents.location.refusal("is cut off before its first frame: copy it again");
      }
      contents.noteCut(contents.location);
    }
  }

  private void readFrames(FileBytes file, long start, long count, double unit, Contents contents)
      throws IOException {
    boolean known = depth.compression == RAW || depth.compression == ZLIB;
    Footage depths =
        contents.add(
            "depth",
            known ? Kind.DEPTH : Kind.OTHER,
            depth.compression == RAW ? "raw" : known ? "zlib" : "occi",
            (name, bytes) ->
                RawPicture.of(
                    RawPicture.Layout.GREY16,
                    depth.width,
                    depth.height,
                    2 * depth.width,
                    depth.compression == ZLIB ? inflate(bytes) : bytes));
    Footage pictures =
        contents.add(
            "color",
            Kind.COLOR,
            color.compression == RAW ? "raw" : color.compression == 1 ? "png" : "jpeg",
            color.compression == RAW
                ? (name, bytes) ->
                    RawPicture.of(
                        RawPicture.Layout.RGB, color.width, color.height, 3 * color.width, bytes)
                : StoredPicture::new);
    depths.unit = OptionalDouble.of(unit);
    long at = start;
    for (long frame = 0; frame < count; frame++) {
      contents.progress.accept((double) at / file.size());
      Cursor in = file.cursor(at, FRAME_HEADER);
      poses.add(PhoneCameras.ofRows(matrix(in)));
      long colorMicros = in.signed64();
      long depthMicros = in.signed64();
      long colorBytes = in.signed64();
      long depthBytes = in.signed64();
      if (Long.compareUnsigned(colorBytes | depthBytes, Bytes.MOST_AT_ONCE) > 0) {
        // Nothing marks the start of a later frame.
        contents.noteDamage(location, at, file.size(), new Malformed("a frame has no valid size"));
        return;
      }
      at += FRAME_HEADER;
      file.require(at, colorBytes + depthBytes);
      if (colorBytes > 0) {
        pictures.add(frame, 1000 * colorMicros, file.later(at, (int) colorBytes));
      }
      depths.add(frame, 1000 * depthMicros, file.later(at + colorBytes, (int) depthBytes));
      at += colorBytes + depthBytes;
    }
  }

  private ByteBuffer inflate(ByteBuffer stored) throws Malformed {
    int size = Bytes.withinLimit(2 * depth.width * depth.height);
    try (InputStream stream =
        new InflaterInputStream(new ByteArrayInputStream(Cursor.toArray(stored)))) {
      byte[] samples = stream.readNBytes(size);
      // Reading to the end makes the library compare its checksum.
      if (stream.read() < 0) {
        return ByteBuffer.wrap(samples).order(ByteOrder.LITTLE_ENDIAN);
      }
    } catch (IOException e) {
      // Named below.
    }
    throw new Malformed("it is no valid zlib of the depth's size");
  }

  private Pose depthToColor() {
    return depth.toRig.orElse(Pose.identity()).then(color.toRig.orElse(Pose.identity()).inverse());
  }

  /**
   * ScanNet's depth is aligned, but its shape is not quite that of its pictures, so it keeps its
   * camera.
   */
  @Override
  public Optional<Calibration> calibration(View from, View guide, Consumer<String> notes)
      throws DepthFileException {
    try {
      return Optional.of(
          Calibration.of(
              location.name(),
              guide.equals(from)
                  ? Rig.aligned(depth.camera())
                  : Rig.of(depth.camera(), color.camera(), depthToColor())));
    } catch (IllegalArgumentException e) {
      throw location.refusal("has no valid intrinsics: give a calibration");
    }
  }

  @Override
  public Optional<Pose> pose(View guide) {
    return poses
        .get((int) guide.shot().place())
        .map(
            (guide.track().kind == Kind.DEPTH ? depth : color).toRig.orElse(Pose.identity())::then);
  }
}
