package io.github.depthmend.io;

import static io.github.depthmend.io.Images.draw;
import static io.github.depthmend.io.Images.encode;
import static io.github.depthmend.io.Images.fixture;
import static io.github.depthmend.io.Images.fixtures;
import static io.github.depthmend.io.Images.latin1;
import static io.github.depthmend.io.Images.ramp;
import static io.github.depthmend.io.Images.refusal;
import static io.github.depthmend.io.Images.rgb;
import static java.awt.image.BufferedImage.TYPE_3BYTE_BGR;
import static java.awt.image.BufferedImage.TYPE_4BYTE_ABGR;
import static java.awt.image.BufferedImage.TYPE_BYTE_BINARY;
import static java.awt.image.BufferedImage.TYPE_BYTE_GRAY;
import static java.awt.image.BufferedImage.TYPE_BYTE_INDEXED;
import static java.awt.image.BufferedImage.TYPE_INT_RGB;
import static java.awt.image.BufferedImage.TYPE_USHORT_GRAY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.github.depthmend.Confidence;
import io.github.depthmend.DepthMap;
import io.github.depthmend.Guide;
import io.github.depthmend.SampleType;
import java.awt.image.BufferedImage;
import java.awt.image.IndexColorModel;
import java.awt.image.Raster;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import javax.imageio.IIOImage;
import javax.imageio.ImageIO;
import javax.imageio.ImageWriteParam;
import javax.imageio.ImageWriter;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ReadingTest {
  static List<Path> ramps() throws IOException {
    return fixtures("ramp.*");
  }

  static List<Path> levels() throws IOException {
    return fixtures("levels.*");
  }

  static List<Path> colours() throws IOException {
    return fixtures("colours.*");
  }

  @ParameterizedTest
  @MethodSource("ramps")
  void readsDepthAsOtherProgramsWroteIt(Path path) throws IOException {
    ImageFile file = ImageFile.open(path);
    assertThat(List.of(file.width(), file.height())).containsExactly(37, 29);
    assertThat(file.readDepth().toFloatArray()).isEqualTo(ramp());
  }

  @ParameterizedTest
  @MethodSource("colours")
  void readsGuidesAsOtherProgramsWroteThem(Path path) throws IOException {
    Guide guide = ImageFile.open(path).readGuide();
    int tolerance = path.getFileName().toString().matches(".*jpe?g.*") ? 4 : 0;
    for (int y = 0; y < 29; y++) {
      for (int x = 0; x < 37; x++) {
        assertThat(guide.rgb(x, y) >> 16 & 0xff).isCloseTo(20 + 5 * x, within(tolerance));
        assertThat(guide.rgb(x, y) >> 8 & 0xff).isCloseTo(30 + 6 * y, within(tolerance));
        assertThat(guide.rgb(x, y) & 0xff).isCloseTo(200 - 2 * x - 2 * y, within(tolerance));
      }
    }
    assertThat(refusal(() -> ImageFile.open(path).readDepth())).contains("colour-mapped");
  }

  @ParameterizedTest
  @CsvSource({
    "refused_dwa.exr, DWA",
    "refused_zstd.tif, compression Zstandard",
    "refused_palette.tif, a palette of 16 bits",
    "refused_complex.npy, astype",
    "refused_stack.npy, '(5, 6, 7)'",
    "README.md, is not a PNG",
    "absent.png, does not exist",
    "., is a folder"
  })
  void namesWhatItCannotRead(String name, String cause) {
    assertThat(refusal(() -> ImageFile.open(fixture(name)))).contains(name, cause);
  }

  @ParameterizedTest
  @ValueSource(strings = {"png", "bmp", "tiff"})
  void readsGreyHoweverItIsStored(String format) throws IOException {
    byte[] reversed = new byte[256];
    float[] levels = new float[256];
    for (int i = 0; i < 256; i++) {
      reversed[i] = (byte) (255 - i);
      levels[i] = i;
    }
    IndexColorModel palette = new IndexColorModel(8, 256, reversed, reversed, reversed);
    Raster indices = draw(16, 16, TYPE_BYTE_GRAY, (x, y) -> 255 - x - 16 * y).getRaster();
    BufferedImage indexed = new BufferedImage(16, 16, TYPE_BYTE_INDEXED, palette);
    indexed.setData(indices);
    for (BufferedImage image :
        List.of(
            indexed,
            draw(16, 16, TYPE_BYTE_GRAY, (x, y) -> x + 16 * y),
            draw(16, 16, TYPE_INT_RGB, (x, y) -> (x + 16 * y) * 0x010101))) {
      DepthMap depth = ImageFile.of("grey", encode(image, format)).readDepth();
      assertThat(depth.toFloatArray()).isEqualTo(levels);
      assertThat(depth.sampleType()).isEqualTo(SampleType.UNSIGNED_8);
    }
  }

  @ParameterizedTest
  @ValueSource(
      ints = {
        TYPE_BYTE_BINARY,
        TYPE_BYTE_INDEXED,
        TYPE_BYTE_GRAY,
        TYPE_USHORT_GRAY,
        TYPE_3BYTE_BGR,
        TYPE_4BYTE_ABGR
      })
  void agreesWithImageIoOnPngsOfAwkwardSizes(int type) throws IOException {
    Random random = new Random(type);
    ImageWriter writer = ImageIO.getImageWritersByFormatName("png").next();
    for (int side = 1; side < 20; side++) {
      BufferedImage image = draw(side, 1 + random.nextInt(19), type, (x, y) -> random.nextInt());
      ImageWriteParam settings = writer.getDefaultWriteParam();
      settings.setProgressiveMode(
          side % 3 == 0 ? ImageWriteParam.MODE_DISABLED : ImageWriteParam.MODE_DEFAULT);
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      try (ImageOutputStream stream = new MemoryCacheImageOutputStream(bytes)) {
        writer.setOutput(stream);
        writer.write(null, new IIOImage(image, null, null), settings);
      }
      assertThat(rgb(ImageFile.of("a.png", bytes.toByteArray()).readGuide()))
          .isEqualTo(rgb(Guide.of(image)));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "P5\n2 1\n255\n\n ",
        "P5 2 1 255 \n ",
        "P5\r\n# made here\r\n2 1\r\n255\r\n\n ",
        "P5\r2 1\r255\r\n ",
        "P5#a\n2#b\n1 255 # c\n\n ",
        "P5\n2 1\n40\n\n \n",
        "P5\n2 1\n2047\n\0\n\0 ",
        "P5 2 1 255\n\n \n# the end\n",
        "P5 2 1 255\n\n P5 2 1 255\nab",
        "P2\n2 1\n4095\n010\t32",
        "P2 2 1 99\r\n10 # ten\r\n32\r\n\032",
        "P3 2 1 255 10 10 10 32 32 32",
        "Pf\r\n2 1\r\n1,0\r\nA \0\0B\0\0\0"
      })
  void readsNetpbmWhoseSamplesLookLikeWhiteSpace(String file) throws IOException {
    assertThat(ImageFile.of("a", latin1(file)).readDepth().toFloatArray()).containsExactly(10, 32);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "P2 2 1 255 1,5 2|\"1,5\" at byte 11",
        "P2 2 1 255 1 300|above its maximum",
        "P2 2 1 255 1 2 3|more samples",
        "P2 2 1 70000 1 2|not 1 to 65535",
        "P5 0 1 255 a|0 x 1",
        "P5 2 1 255 aabb|4 bytes of samples, but its header describes 2",
        "Pf 1 1 -1 rrrrggggbbbb|12 bytes of samples",
        "P7 WIDTH 2|PAM",
        "''|is empty",
        "version https://git|Git LFS"
      })
  void namesWhatIsWrongWithText(String file, String cause) {
    assertThat(refusal(() -> ImageFile.of("a", latin1(file)).readDepth())).contains(cause);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void readsPlainButNotBinaryNetpbmBehindAByteOrderMark(String encoding) throws IOException {
    byte[] plain = "\ufeffP2\r\n# \u4e0a 1\r\n2 1 999\r\n10 320\r\n".getBytes(encoding);
    assertThat(ImageFile.of("a", plain).readDepth().toFloatArray()).containsExactly(10, 320);
    byte[] binary = "\ufeffP5 2 1 255 ab".getBytes(encoding);
    assertThat(refusal(() -> ImageFile.of("a", binary))).contains("byte-order mark");
  }

  @Test
  void refusesBinarySamplesThatWereWrittenAsText() {
    byte[] file = latin1("P5\n3 1\n255\na\nb".replace("\n", "\r\n"));
    assertThat(refusal(() -> ImageFile.of("a", file))).contains("binary mode");
  }

  @Test
  void callsAnUnusualTiffUnsupportedRatherThanDamaged() throws IOException {
    ImageFile file = ImageFile.open(fixture("refused_double_alpha.tif"));
    assertThat(refusal(file::readDepth)).contains("not supported", "one channel");
  }

  @ParameterizedTest
  @MethodSource("levels")
  void readsEightBitDepthWithNoGammaOrTransparency(Path path) throws IOException {
    DepthMap depth = ImageFile.open(path).readDepth();
    assertThat(depth.sampleType()).isEqualTo(SampleType.UNSIGNED_8);
    int tolerance = path.toString().endsWith("jpg") ? 1 : 0;
    for (int y = 0; y < 29; y++) {
      for (int x = 0; x < 37; x++) {
        assertThat((int) depth.get(x, y)).isCloseTo(x + 7 * y, within(tolerance));
      }
    }
  }

  @Test
  @DisabledOnOs(value = OS.WINDOWS, disabledReason = "needs pipes, links and devices")
  void readsPipesAndLinksButNoEndlessDevice(@TempDir Path folder) throws Exception {
    Path file = Files.copy(fixture("ramp_rgba.png"), folder.resolve("file"));
    Path link = Files.createSymbolicLink(folder.resolve("link"), file);
    Path pipe = folder.resolve("pipe");
    assertThat(new ProcessBuilder("mkfifo", pipe.toString()).start().waitFor()).isZero();
    Process writer = new ProcessBuilder("cp", link.toString(), pipe.toString()).start();
    assertThat(ImageFile.open(pipe).readDepth().toFloatArray()).isEqualTo(ramp());
    assertThat(writer.waitFor()).isZero();
    assertThat(ImageFile.open(link).readDepth().toFloatArray()).isEqualTo(ramp());
    assertThat(refusal(() -> ImageFile.open(Path.of("/dev/zero")))).contains("is not a PNG");
  }

  @Test
  void scalesAGuideButNotDepthByThePgmMaximum() throws IOException {
    ImageFile file = ImageFile.of("a", latin1("P2 2 1 1000 200 1000"));
    assertThat(file.readDepth().toFloatArray()).containsExactly(200, 1000);
    assertThat(rgb(file.readGuide())).containsExactly(0x333333, 0xffffff);
  }

  @ParameterizedTest
  @ValueSource(floats = {1, 255, 4000})
  void findsTheWhiteOfAFloatGuide(float white) throws IOException {
    DepthMap values = DepthMap.ofFloat(4, 1, new float[] {0, white / 5, white, Float.NaN});
    byte[] npy = DepthWriter.standard().encode(values, SampleType.FLOAT, "a.npy").bytes();
    assertThat(rgb(ImageFile.of("a", npy).readGuide())).containsExactly(0, 0x333333, 0xffffff, 0);
  }

  @Test
  void findsTheFormatFromTheContentUnderAnyName(@TempDir Path folder) throws IOException {
    Path copy = Files.copy(fixture("ramp.pfm"), folder.resolve("my depth (1).PNG"));
    assertThat(ImageFile.open(copy).readDepth().toFloatArray()).isEqualTo(ramp());
    assertThat(refusal(() -> ImageFile.of("Tiefe \u00e4\u6df1\n.png", new byte[0])))
        .startsWith("Tiefe \u00e4\u6df1?.png is empty");
  }

  @Test
  void readsConfidenceAndRefusesNegativeWeights() throws IOException {
    Confidence levels = ImageFile.of("a", latin1("P2 3 1 255 0 1 2")).readConfidence();
    assertThat(List.of(levels.get(0, 0), levels.get(1, 0), levels.get(2, 0)))
        .containsExactly(0.5f, 0.75f, 1f);
    ImageFile negative = ImageFile.of("c.pfm", latin1("Pf 1 1 1\n\u00c0\0\0\0"));
    assertThat(refusal(negative::readConfidence)).startsWith("c.pfm holds negative");
  }

  @Test
  void readsOnManyThreadsAtOnce() throws Exception {
    List<Callable<float[]>> reads = new ArrayList<>();
    for (Path path : ramps()) {
      ImageFile shared = ImageFile.open(path);
      reads.addAll(Collections.nCopies(3, () -> shared.readDepth().toFloatArray()));
    }
    ExecutorService pool = Executors.newFixedThreadPool(3);
    try {
      for (Future<float[]> read : pool.invokeAll(reads)) {
        assertThat(read.get()).isEqualTo(ramp());
      }
    } finally {
      pool.shutdown();
    }
  }
}
