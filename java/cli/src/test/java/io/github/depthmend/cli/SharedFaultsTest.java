package io.github.depthmend.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.github.depthmend.DepthMap;
import io.github.depthmend.Guide;
import io.github.depthmend.io.ImageFile;
import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Ordinary files that are easy to misread, and real sensors that are not registered. */
@EnabledIfEnvironmentVariable(
    named = "DEPTHMEND_DATA",
    matches = ".+",
    disabledReason = "DEPTHMEND_DATA does not name the data folder")
class SharedFaultsTest extends Workspace {
  /** In the flags, @ stands for the folder of faults, and # for that of unregistered frames. */
  private Run command(String words) {
    String data = System.getenv("DEPTHMEND_DATA");
    return run(words.replace("@", data + "/faults/").replace("#", data + "/unregistered/"))
        .succeeded();
  }

  private float[] restored(String depth, String guide, String flags) throws IOException {
    command(
        "restore --output ~/o.npy --depth %s --guide %s %s".formatted(depth, guide, flags).strip());
    return read("o.npy").toFloatArray();
  }

  private static ImageFile fault(String name) throws IOException {
    return ImageFile.open(Path.of(System.getenv("DEPTHMEND_DATA"), "faults", name));
  }

  private static double meanDifference(float[] a, float[] b) {
    return IntStream.range(0, a.length)
        .mapToDouble(i -> Math.abs(a[i] - b[i]))
        .average()
        .orElseThrow();
  }

  @ParameterizedTest
  @CsvSource({
    "nodata-tag/depth.tif, amplitude-glint/guide.png, '', nodata-tag/same.png, amplitude-glint/guide.png, ''",
    "ir16-hot-pixel/depth.png, ir16-hot-pixel/guide_hot.png, '', ir16-hot-pixel/depth.png, ir16-hot-pixel/guide_ok.png, ''",
    "amplitude-glint/depth.png, amplitude-glint/guide.png, --confidence @amplitude-glint/amplitude_glint.png, amplitude-glint/depth.png, amplitude-glint/guide.png, --confidence @amplitude-glint/amplitude.png"
  })
  void aFlawedFileGivesWhatItsCleanTwinDoes(
      String depth,
      String guide,
      String flags,
      String cleanDepth,
      String cleanGuide,
      String cleanFlags)
      throws IOException {
    assertThat(
            meanDifference(
                restored("@" + depth, "@" + guide, flags),
                restored("@" + cleanDepth, "@" + cleanGuide, cleanFlags)))
        .isLessThan(0.3);
  }

  @Test
  void depth16IsUnpackedWithAWordOnIt() throws IOException {
    assertThat(
            command(
                    "restore --output ~/o.png --depth @depth16-bits/depth.png --guide @depth16-bits/guide.png")
                .err())
        .contains("--encoding depth16 or plain");
    DepthMap result = read("o.png");
    assertThat(result.get(70, 35)).isCloseTo(1710, within(3f));
  }

  @Test
  void anEnlargedDisparitysCloudIsAtItsTrueDistance() throws IOException {
    restored(
        "@disparity-cloud/disparity.npy",
        "@amplitude-glint/guide.png",
        "--disparity --baseline 0.1 --intrinsics 280,280,159.5,119.5 --point-cloud ~/c.ply");
    ByteBuffer cloud =
        ByteBuffer.wrap(Files.readAllBytes(folder.resolve("c.ply"))).order(ByteOrder.LITTLE_ENDIAN);
    double[] z =
        IntStream.range(0, 320 * 240)
            .mapToDouble(i -> cloud.getFloat(cloud.limit() - 7 - 15 * i))
            .sorted()
            .toArray();
    assertThat(z[z.length / 2]).isCloseTo(3.45, within(0.03));
  }

  @Test
  void readsTheRightChannelAndEachKindOfTiff() throws IOException {
    assertThat(fault("tiff-variants/sparse.tif").readDepth().toFloatArray())
        .isEqualTo(fault("tiff-variants/sparse.npy").readDepth().toFloatArray());
    for (String name : List.of("planar_guide.tif", "planar_jpeg_guide.tif")) {
      Guide guide = fault("tiff-variants/" + name).readGuide();
      assertThat(
              IntStream.range(0, guide.width())
                  .map(x -> guide.rgb(x, guide.height() / 2))
                  .distinct()
                  .count())
          .isGreaterThan(1);
    }
    DepthMap host =
        DepthMap.of(
            ImageIO.read(
                new File(System.getenv("DEPTHMEND_DATA"), "faults/tiff-variants/float.tif")));
    assertThat(host.toFloatArray())
        .isEqualTo(fault("tiff-variants/float.tif").readDepth().toFloatArray());
    for (String name : List.of("blender_denoising", "layer_red_only")) {
      assertThat(fault("exr-channels/" + name + ".exr").readDepth().get(2, 1)).isEqualTo(1.15625f);
    }
  }

  @Test
  void pairsNyusRawNames() {
    assertThat(
            command(
                    "batch --depth @nyu-raw-names/take --guide @nyu-raw-names/take --pair time --output ~/out")
                .err())
        .contains("2 restored");
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 7})
  void registersTheF200AsItsOwnSoftwareDoes(int frame) throws IOException {
    String stem = "#f200/" + frame;
    float[] result =
        restored(
            stem + "_depth.png",
            stem + "_color.png",
            // The software's samples keep their ripples, so ours must not be flattened.
            "--calibration #f200/cameras.txt --input-scale 10000 --smoothing 0.3 --report ~/r.json");
    float[] aligned =
        fault("../unregistered/f200/" + frame + "_aligned.png").readDepth().toFloatArray();
    double[] errors =
        IntStream.range(0, aligned.length)
            .filter(i -> aligned[i] > 0)
            .mapToDouble(i -> Math.abs(1000 * result[i] - aligned[i] / 10 - 4))
            .sorted()
            .toArray();
    assertThat(errors[errors.length / 2]).isLessThan(2);
    assertThat(json("r.json").getAsJsonArray("notes"))
        .singleElement()
        .asString()
        .contains("is a guess");
  }

  @Test
  void warnsOfAWrongUnit() {
    assertThat(
            command(
                    "restore --output ~/o.png --depth #f200/0_depth.png --guide #f200/0_color.png --calibration #f200/cameras.txt --input-scale 1000")
                .err())
        .contains("its unit were 10 times smaller: give --input-scale 10000");
  }

  @Test
  void opensAnAzureKinectRecordingWithNoOtherFlag() throws IOException {
    assertThat(command("batch --recording #azure/recording.mkv --output ~/out").err())
        .hasLineCount(2)
        .contains("add --undistort", "1 restored");
    assertThat(read("out/depth/000000.png")).hasToString("DepthMap[1280 x 720, UNSIGNED_16]");
  }
}
