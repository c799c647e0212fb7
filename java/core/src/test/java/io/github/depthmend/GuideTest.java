package io.github.depthmend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.awt.color.ColorSpace;
import java.awt.image.BufferedImage;
import java.awt.image.DataBuffer;
import java.nio.ByteBuffer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class GuideTest {
  private static int[] topRow(Guide guide) {
    return IntStream.range(0, guide.width()).map(x -> guide.rgb(x, 0)).toArray();
  }

  @ParameterizedTest
  @CsvSource({
    "GREY, 0x060606",
    "RGB, 0x060708",
    "BGR, 0x080706",
    "RGBA, 0x060708",
    "BGRA, 0x080706"
  })
  void eachLayoutIsReadWithAStride(PixelLayout layout, int expected) {
    ByteBuffer bytes = ByteBuffer.wrap(new byte[] {0, 1, 2, 3, 4, 5, 6, 7, 8, 9}).position(1);
    assertThat(Guide.of(1, 2, layout, bytes, 5).rgb(0, 1)).isEqualTo(expected);
    assertThat(bytes.position()).isEqualTo(1);
  }

  @ParameterizedTest
  @ValueSource(
      ints = {
        BufferedImage.TYPE_INT_RGB,
        BufferedImage.TYPE_INT_ARGB,
        BufferedImage.TYPE_INT_ARGB_PRE,
        BufferedImage.TYPE_INT_BGR,
        BufferedImage.TYPE_3BYTE_BGR,
        BufferedImage.TYPE_4BYTE_ABGR,
        BufferedImage.TYPE_4BYTE_ABGR_PRE,
        BufferedImage.TYPE_USHORT_565_RGB,
        BufferedImage.TYPE_USHORT_555_RGB,
        BufferedImage.TYPE_BYTE_BINARY,
        BufferedImage.TYPE_BYTE_INDEXED
      })
  void eachColourImageIsReadAsItIsShown(int type) {
    BufferedImage image =
        Images.colored(type, 0, 0xff8010, 0x2040c0, 0xffffff).getSubimage(1, 0, 3, 1);
    assertThat(topRow(Guide.of(image)))
        .isEqualTo(IntStream.range(0, 3).map(x -> image.getRGB(x, 0) & 0xffffff).toArray());
  }

  @Test
  void greyOfAnyStorageIsReadWithoutGamma() {
    int[] expected = {0x404040, 0xffffff};
    assertThat(topRow(Guide.of(Images.grey(DataBuffer.TYPE_BYTE, 64, 255)))).isEqualTo(expected);
    assertThat(topRow(Guide.of(Images.grey(DataBuffer.TYPE_USHORT, 64 * 257, 65535))))
        .isEqualTo(expected);
    assertThat(topRow(Guide.of(Images.grey(DataBuffer.TYPE_SHORT, 8224, 32767))))
        .isEqualTo(expected);
    assertThat(topRow(Guide.of(Images.grey(DataBuffer.TYPE_FLOAT, 0.25f, 3)))).isEqualTo(expected);
    BufferedImage translucent =
        Images.ofSamples(ColorSpace.CS_GRAY, true, DataBuffer.TYPE_BYTE, 64, 9, 255, 0);
    assertThat(topRow(Guide.of(translucent))).isEqualTo(expected);
  }

  @Test
  void twelveBitsInSixteenUseTheWholeRangeWhateverTheAlpha() {
    short[] samples = {4095, 1028, 0, -1};
    assertThat(topRow(Guide.ofUnsigned16(1, 1, PixelLayout.RGBA, samples)))
        .containsExactly(0xff4000);
    BufferedImage image =
        Images.ofSamples(ColorSpace.CS_sRGB, true, DataBuffer.TYPE_USHORT, 4095, 1028, 0, 65535);
    assertThat(topRow(Guide.of(image))).containsExactly(0xff4000);
  }

  @Test
  void aShortArrayNamesTheCause() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Guide.of(2, 2, PixelLayout.RGB, new byte[4]))
        .withMessageContainingAll("guide", "needs 12 values", "has 4");
  }
}
