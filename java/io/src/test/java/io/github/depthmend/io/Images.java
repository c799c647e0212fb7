package io.github.depthmend.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.github.depthmend.Guide;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntBinaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.function.Executable;

/** Makes and finds the tests' files. */
final class Images {
  private Images() {}

  static Path fixture(String name) {
    try {
      return Path.of(Images.class.getResource("README.md").toURI()).resolveSibling(name);
    } catch (URISyntaxException e) {
      throw new IllegalStateException(e);
    }
  }

  static List<Path> fixtures(String pattern) throws IOException {
    return list(fixture("README.md").getParent(), pattern);
  }

  static List<Path> list(Path folder, String pattern) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      List<Path> found =
          files.filter(file -> file.getFileName().toString().matches(pattern)).sorted().toList();
      assertThat(found).isNotEmpty();
      return found;
    }
  }

  static float[] ramp() {
    float[] ramp = new float[37 * 29];
    for (int i = 0; i < ramp.length; i++) {
      int y = i / 37;
      ramp[i] = 100 + i % 37 + 64 * y;
    }
    return ramp;
  }

  /** The function gives RGB for colour types, and the stored sample for all others. */
  static BufferedImage draw(int width, int height, int type, IntBinaryOperator pixel) {
    BufferedImage image = new BufferedImage(width, height, type);
    for (int y = 0; y < height; y++) {
      for (int x = 0; x < width; x++) {
        if (image.getRaster().getNumBands() == 1) {
          image.getRaster().setSample(x, y, 0, pixel.applyAsInt(x, y));
        } else {
          image.setRGB(x, y, pixel.applyAsInt(x, y));
        }
      }
    }
    return image;
  }

  static byte[] encode(BufferedImage image, String format) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    assertThat(ImageIO.write(image, format, bytes)).isTrue();
    return bytes.toByteArray();
  }

  static ImageFile png(String name, BufferedImage image) throws IOException {
    return ImageFile.of(name, encode(image, "png"));
  }

  /** A JPEG with an EXIF orientation. */
  static ImageFile jpeg(BufferedImage image, int orientation) throws IOException {
    byte[] plain = encode(image, "jpeg");
    ByteBuffer file = ByteBuffer.allocate(plain.length + 36).put(plain, 0, 2);
    file.putInt(0xffe10022).put(latin1("Exif\0\0")).put(exif(orientation));
    return ImageFile.of("guide.jpg", file.put(plain, 2, plain.length - 2).array());
  }

  static ImageFile taggedPng(BufferedImage image, int orientation) throws IOException {
    byte[] plain = encode(image, "png");
    int afterHeader = 33;
    ByteBuffer file = ByteBuffer.allocate(plain.length + 38).put(plain, 0, afterHeader);
    file.putInt(26).put(latin1("eXIf")).put(exif(orientation));
    CRC32 checksum = new CRC32();
    checksum.update(file.array(), afterHeader + 4, 30);
    file.putInt((int) checksum.getValue()).put(plain, afterHeader, plain.length - afterHeader);
    return ImageFile.of("depth.png", file.array());
  }

  private static byte[] exif(int orientation) {
    ByteBuffer block = ByteBuffer.allocate(26).put(latin1("MM\0*")).putInt(8).putShort((short) 1);
    return block.putInt(0x01120003).putInt(1).putInt(orientation << 16).array();
  }

  static byte[] latin1(String text) {
    return text.getBytes(ISO_8859_1);
  }

  static int[] rgb(Guide guide) {
    return IntStream.range(0, guide.width() * guide.height())
        .map(i -> guide.rgb(i % guide.width(), i / guide.width()) & 0xffffff)
        .toArray();
  }

  /** Returns the message of a refusal, which must be one sentence that blames the input. */
  static String refusal(Executable action) {
    DepthFileException refusal = assertThrows(DepthFileException.class, action);
    assertOneSentence(refusal);
    return refusal.getMessage();
  }

  static void assertOneSentence(DepthFileException refusal) {
    assertThat(refusal.isBadInput()).as(refusal.getMessage()).isTrue();
    assertThat(refusal.getMessage())
        .endsWith(".")
        .contains(": ")
        .doesNotContain("\n", "Exception", "null");
  }
}
