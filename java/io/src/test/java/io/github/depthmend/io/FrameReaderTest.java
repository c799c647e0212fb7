package io.github.depthmend.io;

import static io.github.depthmend.io.Images.draw;
import static io.github.depthmend.io.Images.jpeg;
import static io.github.depthmend.io.Images.latin1;
import static io.github.depthmend.io.Images.png;
import static io.github.depthmend.io.Images.refusal;
import static java.awt.image.BufferedImage.TYPE_BYTE_GRAY;
import static java.awt.image.BufferedImage.TYPE_INT_RGB;
import static java.awt.image.BufferedImage.TYPE_USHORT_GRAY;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.depthmend.DepthRestorer;
import io.github.depthmend.Options;
import io.github.depthmend.Preset;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Random;
import java.util.function.IntBinaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FrameReaderTest {
  private static final FrameReader READER = FrameReader.standard();

  /** A near, bright box towards the top left, which no turn maps onto itself. */
  private static boolean inBox(int x, int y) {
    return x >= 6 && x < 16 && y >= 8 && y < 26;
  }

  private static BufferedImage depth(int width) {
    return draw(width, 40, TYPE_USHORT_GRAY, (x, y) -> inBox(x, y) ? 900 : 2000 + 30 * y);
  }

  private static BufferedImage picture(int width) {
    return draw(2 * width, 80, TYPE_INT_RGB, (x, y) -> inBox(x / 2, y / 2) ? 0xf0e0a0 : 0x203060);
  }

  /** Stores an upright image as a camera would, from EXIF's table of where row and column 0 lie. */
  private static BufferedImage stored(BufferedImage upright, int exif) {
    boolean sideways = exif > 4;
    boolean fromRight = List.of(2, 3, 6, 7).contains(exif);
    boolean fromBottom = List.of(3, 4, 7, 8).contains(exif);
    int width = upright.getWidth();
    int height = upright.getHeight();
    return draw(
        sideways ? height : width,
        sideways ? width : height,
        upright.getType(),
        (column, row) -> {
          int across = sideways ? row : column;
          int down = sideways ? column : row;
          int x = fromRight ? width - 1 - across : across;
          int y = fromBottom ? height - 1 - down : down;
          return upright.getType() == TYPE_INT_RGB
              ? upright.getRGB(x, y)
              : upright.getRaster().getSample(x, y, 0);
        });
  }

  private static Frame read(ImageFile depth, ImageFile guide) throws IOException {
    return READER.read(depth, guide, null, null);
  }

  private static void assertAligned(Frame frame) {
    for (int y = 0; y < frame.depth().height(); y++) {
      for (int x = 0; x < frame.depth().width(); x++) {
        boolean bright = (frame.guide().rgb(2 * x, 2 * y) >> 8 & 0xff) > 128;
        assertThat(bright).isEqualTo(frame.depth().get(x, y) == 900);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3, 4, 5, 6, 7, 8})
  void followsExifOnlyWhereTheDepthWasTurnedToo(int exif) throws IOException {
    for (int width : new int[] {60, 40}) {
      ImageFile guide = jpeg(stored(picture(width), exif), exif);
      Frame turned = read(png("depth.png", depth(width)), guide);
      assertThat(turned.orientation().exifValue()).isEqualTo(exif);
      assertAligned(turned);
      Frame left = read(png("depth.png", stored(depth(width), exif)), guide);
      assertAligned(left);
      assertThat(left.notes())
          .singleElement()
          .asString()
          .contains("orientation " + exif, "as stored");
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3, 4, 5, 6, 7, 8})
  void turnsTheGuideToLieLikeADepthMapWithItsOwnTag(int depthTag) throws IOException {
    ImageFile depth = Images.taggedPng(stored(depth(60), depthTag), depthTag);
    for (int guideTag = 1; guideTag <= 8; guideTag++) {
      Frame frame = read(depth, jpeg(stored(picture(60), guideTag), guideTag));
      assertAligned(frame);
      assertThat(frame.notes().get(0)).contains("orientation " + depthTag, "never turned");
    }
  }

  @Test
  void followsTheOrientationOfATiff() throws IOException {
    ImageFile depth = png("depth.png", draw(29, 37, TYPE_USHORT_GRAY, (x, y) -> 1000));
    Frame frame = read(depth, ImageFile.open(Images.fixture("colours_orientation_6.tif")));
    assertThat(frame.orientation()).isEqualTo(Orientation.ROTATED_90);
    assertThat(frame.guide().rgb(28, 0)).isEqualTo(20 << 16 | 30 << 8 | 200);
  }

  @Test
  void keepsTheStoredOrientationWhereNothingDecides() throws IOException {
    ImageFile flat = png("depth.png", draw(60, 40, TYPE_USHORT_GRAY, (x, y) -> 1000));
    assertThat(read(flat, jpeg(picture(60), 3)).orientation()).isEqualTo(Orientation.AS_STORED);
    ImageFile tiny = png("depth.png", draw(1, 1, TYPE_USHORT_GRAY, (x, y) -> 1000));
    assertThat(read(tiny, jpeg(picture(40), 6)).orientation()).isEqualTo(Orientation.AS_STORED);
    assertThat(read(flat, jpeg(picture(60), 1)).notes()).isEmpty();
  }

  @Test
  void aGuideOnItsSideWithNoExifNeedsAnOrientation() throws IOException {
    ImageFile depth = png("depth.png", depth(60));
    ImageFile guide = png("guide.png", stored(picture(60), 8));
    assertThat(refusal(() -> read(depth, guide)))
        .contains("60 x 40", "80 x 120", "set the guide's orientation");
    assertAligned(READER.withOrientation(Orientation.ROTATED_270).read(depth, guide, null, null));
    assertThat(refusal(() -> read(depth, png("guide.png", picture(90))))).contains("crop both");
  }

  @Test
  void namesSwappedArgumentsAndColourMappedDepth() throws IOException {
    ImageFile colour = png("colour.png", picture(60));
    ImageFile large = png("large.png", draw(120, 80, TYPE_USHORT_GRAY, (x, y) -> 1000 + x));
    assertThat(refusal(() -> read(colour, png("small.png", depth(60)))))
        .contains("colour.png", "small.png", "swapped");
    assertThat(refusal(() -> read(colour, large)))
        .contains("colour.png", "large.png", "look swapped");
    assertThat(refusal(() -> read(colour, colour)))
        .contains("colour-mapped")
        .doesNotContain("swapped");
  }

  @Test
  void doubtsAGreyPairWhoseGuideHasTheHoles() throws IOException {
    ImageFile sparse =
        png("sparse.png", draw(20, 20, TYPE_BYTE_GRAY, (x, y) -> x % 4 == 0 ? 90 : 0));
    ImageFile grey = png("grey.png", draw(20, 20, TYPE_BYTE_GRAY, (x, y) -> 50 + x));
    assertThat(read(grey, sparse).notes()).singleElement().asString().contains("swapped");
    assertThat(read(sparse, grey).notes()).isEmpty();
  }

  private static ImageFile pgm(ByteOrder order, IntBinaryOperator sample) throws IOException {
    ByteBuffer file =
        ByteBuffer.allocate(15 + 2 * 60 * 40).order(order).put(latin1("P5 60 40 65535\n"));
    for (int i = 0; i < 60 * 40; i++) {
      file.putShort((short) sample.applyAsInt(i % 60, i / 60));
    }
    return ImageFile.of("depth.pgm", file.array());
  }

  @Test
  void namesAByteSwappedPgmAndReadsItOnRequest() throws IOException {
    ImageFile guide = png("guide.png", picture(60));
    ImageFile swapped = pgm(ByteOrder.LITTLE_ENDIAN, (x, y) -> 700 + 3 * x + 11 * y);
    assertThat(refusal(() -> read(swapped, guide)))
        .contains("byte-swapped", "ask for little-endian PGM");
    assertThat(READER.withLittleEndianPgm().read(swapped, guide, null, null).depth().get(1, 2))
        .isEqualTo(725);
  }

  @Test
  void takesNoProperPgmForSwapped() throws IOException {
    Random random = new Random(1);
    for (IntBinaryOperator surface :
        List.<IntBinaryOperator>of(
            (x, y) -> 700 + 3 * x + 11 * y,
            (x, y) -> (x + y) * 256,
            (x, y) -> (x + y) * 257,
            (x, y) -> x + 256 * y,
            (x, y) -> 1000 + 255 * x,
            (x, y) -> random.nextInt(65536),
            (x, y) -> 9000 + (int) (300 * random.nextGaussian()),
            (x, y) -> x % 2 * 65535)) {
      assertThat(pgm(ByteOrder.BIG_ENDIAN, surface).readDepth().width()).isEqualTo(60);
    }
  }

  @Test
  void attachesConfidenceOfTheRightSizeOnly() throws IOException {
    ImageFile depth = png("depth.png", depth(60));
    ImageFile guide = png("guide.png", picture(60));
    assertThat(READER.read(depth, guide, depth, null).depth().confidence()).isPresent();
    assertThat(refusal(() -> READER.read(depth, guide, png("c.png", depth(40)), null)))
        .startsWith("c.png is 40 x 40");
  }

  @Test
  void letsTheRestorerRefuseSizesBeforeDecoding() throws IOException {
    ImageFile undecodable = ImageFile.of("depth.pgm", latin1("P2 1 1 255 x"));
    ImageFile guide = png("guide.png", picture(40));
    try (DepthRestorer restorer = DepthRestorer.create(Options.of(Preset.FAST))) {
      assertThat(refusal(() -> READER.read(undecodable, guide, null, restorer)))
          .contains("depth.pgm", "guide.png", "ratio is above 32");
    }
  }
}
