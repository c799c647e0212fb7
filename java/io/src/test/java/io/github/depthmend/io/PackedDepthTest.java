package io.github.depthmend.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.within;

import io.github.depthmend.Backend;
import io.github.depthmend.Camera;
import io.github.depthmend.DepthMap;
import io.github.depthmend.DepthRestorer;
import io.github.depthmend.Options;
import io.github.depthmend.Preset;
import io.github.depthmend.Rig;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;

/** Depth that is packed, has no header, or is a point cloud. */
class PackedDepthTest {
  private static final byte[] GUIDE = ("P5 4 1 255\n" + "abcd").getBytes(US_ASCII);
  private static final Camera CAMERA = Camera.pinhole(4, 1, 1, 1, 0, 0);
  private static final FrameReader SCANS =
      FrameReader.standard().withCalibration(Calibration.of("rig", Rig.aligned(CAMERA)));

  /** They land in the first and the third pixel. */
  private static final float[] POINTS = {0, 0, 5, 10, 0, 5};

  private static Frame read(FrameReader reader, String name, byte[] depth) throws IOException {
    return reader.readAny(InputFile.of(name, depth), ImageFile.of("guide", GUIDE), null, null);
  }

  private static DepthMap unpack(DepthEncoding encoding, int... values) throws IOException {
    ByteBuffer raw = ByteBuffer.allocate(8);
    Arrays.stream(values).forEach(value -> raw.putShort((short) value));
    return read(
            FrameReader.standard().withRaw(RawFormat.of(4, 1, "uint16be")).withEncoding(encoding),
            "d",
            raw.array())
        .depth();
  }

  @Test
  void unpacksEachEncoding() throws IOException {
    DepthMap android =
        unpack(DepthEncoding.DEPTH16, 1710, 1 << 13 | 1710, 2 << 13 | 5, 7 << 13 | 8191);
    assertThat(android.toFloatArray()).containsExactly(1710, 1710, 5, 8191);
    assertThat(IntStream.range(0, 4).mapToObj(x -> android.confidence().orElseThrow().get(x, 0)))
        .containsExactly(1f, 0f, 1 / 7f, 6 / 7f);
    assertThat(unpack(DepthEncoding.SUN3D, 8000, 1, 0, 9).toFloatArray())
        .containsExactly(1000, 8192, 0, 8193);
    assertThat(unpack(DepthEncoding.NYU_RAW, 800, 2047, 0, 1000).toFloatArray())
        .containsExactly(new float[] {1.2010f, 0, 0, 3.7978f}, within(1e-4f));
    byte[] carla = "P6 4 1 255\n\1\0\0\0\1\0\0\0\1\u00ff\u00ff\u00ff".getBytes(ISO_8859_1);
    assertThat(
            read(FrameReader.standard().withEncoding(DepthEncoding.CARLA), "d", carla)
                .depth()
                .toFloatArray())
        .containsExactly(new float[] {5.96e-5f, 0.015259f, 3.90625f, 1000}, within(1e-6f));
    assertThatThrownBy(() -> read(FrameReader.standard(), "d", carla))
        .hasMessageContaining("name its encoding");
  }

  @Test
  void aRawFileOfAnotherSizeIsRefused() {
    assertThatThrownBy(
            () ->
                read(
                    FrameReader.standard().withRaw(RawFormat.of(4, 1, "float32")),
                    "d",
                    new byte[8]))
        .hasMessageContaining("check the raw size and type");
  }

  private static byte[] join(String header, ByteOrder order, float... values) {
    ByteBuffer file =
        ByteBuffer.allocate(header.length() + 4 * values.length)
            .order(order)
            .put(header.getBytes(ISO_8859_1));
    file.asFloatBuffer().put(values);
    return file.array();
  }

  private static Map<String, byte[]> clouds() {
    String ply =
        "ply\nformat %s 1.0\nelement vertex 2\nproperty float x\nproperty float y\nproperty float z\nend_header\n";
    String pcd = "# .PCD v0.7\nFIELDS x y z\nSIZE 4 4 4\nTYPE F F F\nCOUNT 1 1 1\nPOINTS 2\nDATA ";
    String npy = "{'descr':'<f4','fortran_order':False,'shape':(2,3)}";
    ByteOrder little = ByteOrder.LITTLE_ENDIAN;
    return new TreeMap<>(
        Map.of(
            "kitti.bin", join("", little, 0, 0, 5, 0.3f, 10, 0, 5, 0.9f),
            "text.ply",
                join(
                    (ply.formatted("ascii") + "0 0 5\n10\t0 5e0\n\n").replace("\n", "\r\n"),
                    little),
            "big.ply", join(ply.formatted("binary_big_endian"), ByteOrder.BIG_ENDIAN, POINTS),
            "text.pcd", join(pcd + "ascii\n0 0 5\n10 0 5\n", little),
            "binary.pcd", join(pcd + "binary\n", little, POINTS),
            "lzf.pcd",
                join(pcd + "binary_compressed\n\31\0\0\0\30\0\0\0\27", little, 0, 10, 0, 0, 5, 5),
            "array.npy",
                join("\u0093NUMPY\1\0" + (char) npy.length() + "\0" + npy, little, POINTS)));
  }

  @Test
  void readsEachKindOfPointCloud() throws IOException {
    try (DepthRestorer restorer =
        DepthRestorer.create(Options.of(Preset.FAST).withBackend(Backend.JAVA))) {
      for (Map.Entry<String, byte[]> cloud : clouds().entrySet()) {
        Frame frame = read(SCANS, cloud.getKey(), cloud.getValue());
        assertThat(
                restorer
                    .restore(frame.points().orElseThrow(), frame.guide())
                    .registered()
                    .orElseThrow()
                    .toFloatArray())
            .as(cloud.getKey())
            .containsExactly(5, Float.NaN, 5, Float.NaN);
      }
    }
    assertThatThrownBy(() -> read(FrameReader.standard(), "a.bin", new byte[16]))
        .hasMessageContaining("give a calibration");
  }

  @Test
  void mutatedCloudsAreReadOrRefused() {
    Random random = new Random(2);
    clouds()
        .forEach(
            (name, whole) -> {
              for (int round = 0; round < 400; round++) {
                byte[] file =
                    Arrays.copyOf(
                        whole, round % 4 == 0 ? 1 + random.nextInt(whole.length) : whole.length);
                file[random.nextInt(file.length)] =
                    (byte) (random.nextBoolean() ? random.nextInt(256) : '0' + random.nextInt(10));
                Throwable failure = catchThrowable(() -> read(SCANS, name, file));
                assertThat(failure == null || failure instanceof DepthFileException)
                    .as("%s in %s", failure, name)
                    .isTrue();
              }
            });
  }

  @Test
  void aJpegThatLacksOnlyItsEndMarkerIsRead() throws IOException {
    for (String name : List.of("colours_motion.jpg", "colours_progressive.jpg")) {
      byte[] whole = Files.readAllBytes(Images.fixture(name));
      assertThat(Images.rgb(ImageFile.of(name, Arrays.copyOf(whole, whole.length - 2)).readGuide()))
          .isEqualTo(Images.rgb(ImageFile.of(name, whole).readGuide()));
    }
  }

  @Test
  void theHostsImageIoKeepsItsOwnTiffReader() throws IOException {
    ImageFile.open(Images.fixture("ramp_packbits.tif")).readDepth();
    ImageIO.scanForPlugins();
    assertThat(ImageIO.getImageReadersByFormatName("tiff"))
        .toIterable()
        .extracting(reader -> reader.getClass().getModule().getName())
        .containsExactly("java.desktop");
  }
}
