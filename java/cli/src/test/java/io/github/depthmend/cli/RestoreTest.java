package io.github.depthmend.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import io.github.depthmend.DepthMap;
import io.github.depthmend.DepthRestorer;
import io.github.depthmend.Guide;
import io.github.depthmend.Options;
import io.github.depthmend.Preset;
import io.github.depthmend.Restoration;
import io.github.depthmend.SampleType;
import io.github.depthmend.frame.internal.text.Text;
import java.awt.Color;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class RestoreTest extends Workspace {
  @ParameterizedTest
  @EnumSource
  void writesWhatTheLibraryComputes(Preset preset) throws IOException {
    Run run =
        run(FRAME + "--output ~/new/o.npy --bandwidth-map ~/b.tif --preset " + Text.of(preset));
    assertThat(run.succeeded().out()).isEmpty();
    try (DepthRestorer restorer = DepthRestorer.create(Options.of(preset))) {
      Restoration expected = restorer.restore(read("depth.png"), Guide.of(SCENE.color()));
      assertThat(read("new/o.npy").toFloatArray()).isEqualTo(expected.depth().toFloatArray());
      assertThat(read("b.tif").toFloatArray()).isEqualTo(expected.bandwidth().toFloatArray());
    }
  }

  @Test
  void writesTheUncertaintyInTheOutputsUnitsAndRoundsItUp() throws IOException {
    run(FRAME + "--output ~/o.npy --uncertainty ~/mm.npy").succeeded();
    run(FRAME + "--output ~/o.npy --uncertainty ~/m.tif --input-scale 1000").succeeded();
    float bound = read("mm.npy").get(40, 30);
    run(FRAME + "--output ~/o.npy --uncertainty ~/mm.png --max-uncertainty " + 0.99 * bound)
        .succeeded();
    assertThat(read("m.tif").get(40, 30)).isCloseTo(bound / 1000, within(1e-6f));
    assertThat(read("mm.png").get(40, 30)).isEqualTo((float) Math.ceil(bound));
    assertThat(read("o.npy").get(40, 30)).isNaN();
    run(FRAME + "--output ~/p.npy --preset paper --uncertainty ~/u.npy")
        .refused("--uncertainty", "paper");
    run(FRAME + "--output ~/p.npy --preset paper --max-uncertainty 1")
        .refused("--max-uncertainty", "paper");
  }

  @Test
  void saysWhenItTakesAValueForAMarker() throws IOException {
    float[] samples = read("depth.png").toFloatArray();
    Arrays.fill(samples, 0, 100, 65535);
    write("depth.png", DepthMap.ofFloat(48, 36, samples));
    assertThat(run(FRAME + "--output ~/o.png --report ~/r.json").succeeded().err())
        .contains("65535 is taken for a marker", "--valid-range");
    assertThat(json("r.json").get("notes").toString()).contains("65535");
    assertThat(read("o.png").get(5, 0)).isLessThan(20_000);
  }

  @Test
  void loadsAModelOrSaysWhyNot() throws IOException {
    byte[] model = Files.readAllBytes(Run.ROOT.resolve("models/fast.model"));
    Files.write(folder.resolve("own.model"), model);
    Files.write(folder.resolve("cut.model"), Arrays.copyOf(model, 999));
    String command = FRAME + "--output ~/o.npy --model ~/";
    run(command + "own.model --preset fast").succeeded();
    run(command + "own.model").refused("own.model", "give --preset fast");
    run(command + "own.model --preset paper").refused("--model", "paper");
    run(command + "own.model --preset fast --report ~/own.model").refused("own.model");
    run(command + "cut.model --preset fast").refused("cut.model", "checksum");
    run(command + "color.png").refused("color.png", "not a depthmend model");
    run(command + "none.model").refused("none.model", "does not exist");
  }

  @Test
  void aPngKeepsTheInputsBitDepth() throws IOException {
    byte[] flat = new byte[12 * 9];
    Arrays.fill(flat, (byte) 200);
    write("eight.png", DepthMap.ofUnsigned8(12, 9, flat));
    run("restore --depth ~/eight.png --guide ~/color.png --output ~/8.PNG").succeeded();
    run(FRAME + "--output ~/16.png").succeeded();
    assertThat(read("8.PNG").sampleType()).isEqualTo(SampleType.UNSIGNED_8);
    assertThat(read("8.PNG").toFloatArray()).hasSize(96 * 72).containsOnly(200);
    assertThat(read("16.png").sampleType()).isEqualTo(SampleType.UNSIGNED_16);
  }

  @Test
  void reportsWhatRan() throws IOException {
    String common =
        FRAME + "--preset paper --iterations 2 --report ~/r.json --output ~/a\"b\\.npy ";
    run(common + "--backend native --threads 1 --repeat 3").succeeded();
    JsonObject report = json("r.json");
    assertThat(report.get("output").getAsString()).endsWith("/a\"b\\.npy");
    assertThat(report.get("backend").getAsString()).isEqualTo("native");
    assertThat(report.get("threads").getAsInt()).isEqualTo(1);
    assertThat(report.get("iterations").getAsInt()).isEqualTo(2);
    assertThat(report.get("repeat").getAsInt()).isEqualTo(3);
    assertThat(report.get("solveSeconds").getAsDouble()).isPositive();
    assertThat(run("info").out())
        .containsPattern("Instruction set +" + report.get("instructionSet").getAsString());

    run(common + "--backend java").succeeded();
    assertThat(json("r.json").get("backend").getAsString()).isEqualTo("java");
    assertThat(json("r.json").get("instructionSet").getAsString()).isEqualTo("none");
  }

  @Test
  void scalesOnlyWhatIsWritten() throws IOException {
    run(FRAME + "--output ~/mm.npy").succeeded();
    run(FRAME + "--output ~/m.npy --input-scale 1000").succeeded();
    run(FRAME + "--output ~/tum.png --input-scale 1000 --output-scale 5000").succeeded();
    float millimetres = read("mm.npy").get(40, 30);
    assertThat(read("m.npy").get(40, 30)).isCloseTo(millimetres / 1000, within(1e-5f));
    assertThat(read("tum.png").get(40, 30)).isCloseTo(millimetres * 5, within(0.51f));
  }

  @Test
  void masksTheHolesOfDepthAndConfidence() throws IOException {
    byte[] confidence = new byte[48 * 36];
    Arrays.fill(confidence, 48, confidence.length, (byte) 2);
    write("c.png", DepthMap.ofUnsigned8(48, 36, confidence));
    run(FRAME + "--output ~/o.png --confidence ~/c.png --filled-mask ~/m.png").succeeded();
    DepthMap depth = read("depth.png");
    DepthMap mask = read("m.png");
    for (int y = 0; y < 72; y++) {
      for (int x = 0; x < 96; x++) {
        assertThat(mask.get(x, y)).isEqualTo(y < 2 || depth.get(x / 2, y / 2) == 0 ? 255 : 0);
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "2047, --missing 2047, 0",
    "2047, '--valid-range 500,2000', 0",
    "2047, --missing 2047 --zero-valid, 2047",
    "0, --disparity, 0"
  })
  void fillsMarkedHolesOnlyAsFarAsAsked(short marker, String flags, float unfilled)
      throws IOException {
    short[] samples = new short[96 * 72];
    for (int i = 0; i < samples.length; i++) {
      samples[i] = i % 96 < 50 ? 1000 : marker;
    }
    write("half.png", DepthMap.ofUnsigned16(96, 72, samples));
    run("restore --depth ~/half.png --guide ~/color.png --output ~/o.png --filled-mask ~/m.png"
            + " --max-fill-distance 5 "
            + flags)
        .succeeded();
    DepthMap result = read("o.png");
    DepthMap mask = read("m.png");
    for (int x = 0; x < 96; x++) {
      assertThat(result.get(x, 30)).as("x = %s", x).isEqualTo(x < 55 ? 1000 : unfilled);
      assertThat(mask.get(x, 30)).as("x = %s", x).isEqualTo(x >= 50 && x < 55 ? 255 : 0);
    }
  }

  @Test
  void turnsAPhonesGuideOnlyIfThatFitsTheDepth() throws IOException {
    ByteArrayOutputStream jpeg = new ByteArrayOutputStream();
    ImageIO.write(SCENE.color(), "jpeg", jpeg);
    String plain = HexFormat.of().formatHex(jpeg.toByteArray());
    String exifOrientation6 =
        "ffe100224578696600004d4d002a00000008000101120003000000010006000000000000";
    Files.write(
        folder.resolve("phone.JPG"),
        HexFormat.of().parseHex(plain.replaceFirst("^ffd8ffe0.{32}", "$0" + exifOrientation6)));
    write("upright.png", DepthMap.ofFloat(36, 48, read("depth.png").toFloatArray()));
    String restore = "restore --guide ~/phone.JPG --output ~/o.png --report ~/r.json --depth ";

    assertThat(run(restore + "~/depth.png").succeeded().err()).contains("used as stored");
    assertThat(json("r.json").get("orientation").getAsInt()).isEqualTo(1);
    assertThat(run(restore + "~/upright.png").succeeded().err()).contains("EXIF orientation 6");
    assertThat(json("r.json").get("orientation").getAsInt()).isEqualTo(6);
    assertThat(read("o.png").height()).isEqualTo(96);
    run(restore + "~/upright.png --orientation 8").succeeded();
    assertThat(json("r.json").get("orientation").getAsInt()).isEqualTo(8);
  }

  @ParameterizedTest
  @CsvSource({"--input-scale 1000, false", "--disparity --baseline 50, true"})
  void meshioReadsAPointCloudThatProjectsBackOntoItsPixels(String flags, boolean disparity)
      throws Exception {
    String cloud = "--point-cloud ~/c.ply --intrinsics 84,80,47.5,30 ";
    run(FRAME + "--output ~/o.npy --max-fill-distance 0 " + cloud + flags).succeeded();
    List<String> points = python("meshio", "meshio_points.py", "c.ply").out().lines().toList();
    float[] values = read("o.npy").toFloatArray();
    int[] pixels = IntStream.range(0, values.length).filter(i -> values[i] > 0).toArray();
    assertThat(points).hasSize(pixels.length).hasSizeBetween(96 * 60, 96 * 72 - 1);
    for (int i = 0; i < pixels.length; i++) {
      int x = pixels[i] % 96;
      int y = pixels[i] / 96;
      double z = disparity ? 42 * 50 / values[pixels[i]] : values[pixels[i]];
      Color color = new Color(SCENE.color().getRGB(x, y));
      double[] expected = {
        (x - 47.5) * z / 84, (y - 30) * z / 80, z, color.getRed(), color.getGreen(), color.getBlue()
      };
      assertThat(Stream.of(points.get(i).split(" ", -1)).mapToDouble(Double::parseDouble).toArray())
          .containsExactly(expected, within(1e-5));
    }
  }

  @ParameterizedTest
  @CsvSource({"1, 1, 1e-20", "3000, 1, -5", "2, 900, 3e12", "40, 30, 0"})
  void previewsAnyShapeAndRange(int width, int height, float value) throws IOException {
    float[] values = new float[width * height];
    Arrays.fill(values, Float.NaN);
    values[0] = value;
    write("odd.npy", DepthMap.ofFloat(width, height, values));
    ImageIO.write(
        new BufferedImage(width, height, BufferedImage.TYPE_INT_RGB),
        "png",
        folder.resolve("odd.png").toFile());
    run("restore --depth ~/odd.npy --guide ~/odd.png --output ~/o.npy --preview ~/p.png --preset"
            + " fast --disparity --valid-range -9,1e13")
        .succeeded();
    assertThat(ImageIO.read(folder.resolve("p.png").toFile()).getWidth()).isBetween(900, 4500);
  }
}
