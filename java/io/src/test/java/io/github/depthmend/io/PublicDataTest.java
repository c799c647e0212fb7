package io.github.depthmend.io;

import static io.github.depthmend.io.Images.list;
import static io.github.depthmend.io.Images.refusal;
import static io.github.depthmend.io.Images.rgb;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.depthmend.DepthMap;
import io.github.depthmend.Guide;
import io.github.depthmend.SampleType;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.CRC32;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.ValueSource;

@EnabledIfEnvironmentVariable(
    named = "DEPTHMEND_DATA",
    matches = ".+",
    disabledReason = "DEPTHMEND_DATA does not name the public data")
class PublicDataTest {
  private static Path data(String name) {
    return Path.of(System.getenv("DEPTHMEND_DATA"), name);
  }

  @Test
  void oneCropIsTheSameInEveryFormat() throws IOException {
    float[] reference =
        DepthMap.of(ImageIO.read(data("formats/made/reference_u16.png").toFile())).toFloatArray();
    for (Path file : list(data("formats/made"), ".*(?<!jpg)")) {
      DepthMap depth = ImageFile.open(file).readDepth();
      double scale = depth.sampleType() == SampleType.FLOAT ? 5000 : 1;
      double precision = file.toString().contains("half") ? 0x1p-11 : 0x1p-23;
      float[] values = depth.toFloatArray();
      assertThat(values).hasSameSizeAs(reference);
      assertThat(
              IntStream.range(0, values.length)
                  .filter(
                      i ->
                          !(Math.abs(values[i] * scale - reference[i])
                              <= reference[i] * precision)))
          .as(file.toString())
          .isEmpty();
    }
  }

  @Test
  void pngSuiteAgreesWithImageIo() throws IOException {
    // ImageIO mixes up the samples of packed grey with a transparent level.
    for (Path file : list(data("formats/pngsuite"), "(?!tbbn0g04).*png")) {
      assertThat(rgb(ImageFile.open(file).readGuide()))
          .as(file.toString())
          .isEqualTo(rgb(Guide.of(ImageIO.read(file.toFile()))));
    }
  }

  @ParameterizedTest
  @CsvFileSource(resources = "checksums.csv")
  void agreesWithIndependentReaders(String name, String kind, long expected) throws IOException {
    ImageFile file = ImageFile.open(data("formats/" + name));
    ByteBuffer pixels = ByteBuffer.allocate(4 * file.width() * file.height());
    if (kind.equals("depth")) {
      for (float sample : file.readDepth().toFloatArray()) {
        pixels.putInt(Float.floatToIntBits(sample));
      }
    } else {
      assertThat(refusal(file::readDepth)).contains("colour picture");
      pixels.asIntBuffer().put(rgb(file.readGuide()));
    }
    CRC32 checksum = new CRC32();
    checksum.update(pixels.array());
    assertThat(checksum.getValue()).isEqualTo(expected);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "nyu",
        "tum",
        "room",
        "realsense",
        "iphone",
        "tof16",
        "tofmark",
        "kitti",
        "outliers"
      })
  void edgesTellEachSensorsOrientation(String sensor) throws IOException {
    ImageFile depth = ImageFile.open(list(data("sensors"), sensor + "_depth.*").get(0));
    ImageFile guide = ImageFile.open(list(data("sensors"), sensor + "_color.*").get(0));
    Frame frame = FrameReader.standard().read(depth, guide, null, null);
    assertThat(frame.notes()).noneMatch(note -> note.contains("swapped"));
    for (Orientation turn :
        List.of(Orientation.MIRRORED, Orientation.ROTATED_180, Orientation.FLIPPED)) {
      List<Orientation> both = List.of(Orientation.AS_STORED, turn);
      Guide turned = GuideAlignment.turn(frame.guide(), 3, turn);
      assertThat(GuideAlignment.best(frame.depth(), frame.guide(), both))
          .isEqualTo(Orientation.AS_STORED);
      assertThat(GuideAlignment.best(frame.depth(), turned, both)).isEqualTo(turn);
    }
  }

  @Test
  void theRawDumpIsByteSwapped() {
    assertThat(refusal(() -> ImageFile.open(data("sensors/byteswapped_depth.pgm")).readDepth()))
        .contains("byte-swapped");
  }
}
