package io.github.depthmend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIndexOutOfBoundsException;

import java.awt.image.BufferedImage;
import java.awt.image.DataBuffer;
import java.awt.image.IndexColorModel;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.nio.ShortBuffer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DepthMapTest {
  private static void assertHolds(DepthMap map, SampleType type, float... samples) {
    assertThat(map.toFloatArray()).containsExactly(samples);
    assertThat(map.sampleType()).isEqualTo(type);
  }

  @Test
  void integersAreUnsigned() {
    assertHolds(DepthMap.ofUnsigned8(2, 1, new byte[] {1, -1}), SampleType.UNSIGNED_8, 1, 255);
    assertHolds(DepthMap.ofUnsigned16(1, 2, new short[] {1, -1}), SampleType.UNSIGNED_16, 1, 65535);
  }

  @Test
  void buffersAreReadFromTheirPositionWithAStride() {
    ByteBuffer bytes = ByteBuffer.wrap(new byte[] {9, 1, 2, 9, 3, 4}).position(1);
    ShortBuffer shorts = ShortBuffer.wrap(new short[] {9, 1, 2, 9, 3, 4}).position(1);
    FloatBuffer floats =
        ByteBuffer.allocateDirect(24).order(ByteOrder.LITTLE_ENDIAN).asFloatBuffer();
    floats.put(new float[] {9, 1, 2, 9, 3, 4}).position(1);
    assertHolds(DepthMap.ofUnsigned8(2, 2, bytes, 3), SampleType.UNSIGNED_8, 1, 2, 3, 4);
    assertHolds(DepthMap.ofUnsigned16(2, 2, shorts, 3), SampleType.UNSIGNED_16, 1, 2, 3, 4);
    assertHolds(DepthMap.ofFloat(2, 2, floats, 3), SampleType.FLOAT, 1, 2, 3, 4);
    assertThat(new int[] {bytes.position(), shorts.position(), floats.position()}).containsOnly(1);
  }

  @Test
  void sharesNoArrayWithItsCaller() {
    float[] samples = {1, 2};
    DepthMap map = DepthMap.ofFloat(2, 1, samples);
    samples[0] = 9;
    map.toFloatArray()[1] = 9;
    FloatBuffer target = FloatBuffer.allocate(3).position(1);
    map.copyTo(target);
    assertThat(target.array()).containsExactly(0, 1, 2);
    assertThatIndexOutOfBoundsException().isThrownBy(() -> map.get(2, 0));
  }

  @Test
  void greyImagesAreReadWithoutGammaOrLossOfBits() {
    assertHolds(
        DepthMap.of(Images.grey(DataBuffer.TYPE_BYTE, 3, 128)), SampleType.UNSIGNED_8, 3, 128);
    assertHolds(
        DepthMap.of(Images.grey(DataBuffer.TYPE_USHORT, 3, 65534)),
        SampleType.UNSIGNED_16,
        3,
        65534);
    assertHolds(DepthMap.of(Images.grey(DataBuffer.TYPE_SHORT, -3, 7)), SampleType.FLOAT, -3, 7);
    assertHolds(
        DepthMap.of(Images.grey(DataBuffer.TYPE_FLOAT, 2.5f, Float.NaN)),
        SampleType.FLOAT,
        2.5f,
        Float.NaN);
  }

  @ParameterizedTest
  @ValueSource(
      ints = {
        BufferedImage.TYPE_INT_RGB,
        BufferedImage.TYPE_INT_ARGB,
        BufferedImage.TYPE_INT_BGR,
        BufferedImage.TYPE_3BYTE_BGR,
        BufferedImage.TYPE_4BYTE_ABGR
      })
  void greySavedAsColourIsAcceptedAndColourIsNot(int type) {
    BufferedImage image = Images.colored(type, 0x050505, 0x808080, 0x102030);
    assertHolds(DepthMap.of(image.getSubimage(1, 0, 1, 1)), SampleType.UNSIGNED_8, 128);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> DepthMap.of(image))
        .withMessageContainingAll("colour picture", "2, 0");
  }

  @Test
  void aGreyPaletteIsLookedUp() {
    byte[] greys = {(byte) 200, 7};
    BufferedImage image =
        new BufferedImage(
            2, 1, BufferedImage.TYPE_BYTE_INDEXED, new IndexColorModel(8, 2, greys, greys, greys));
    image.getRaster().setSample(1, 0, 0, 1);
    assertHolds(DepthMap.of(image), SampleType.UNSIGNED_8, 200, 7);
  }

  @Test
  void wrongSizesNameTheCause() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> DepthMap.ofFloat(2, 2, new float[3]))
        .withMessageContainingAll("needs 4 values", "has 3");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> DepthMap.ofFloat(0, 2, new float[0]))
        .withMessageContaining("at least 1 x 1");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> DepthMap.ofUnsigned8(65536, 65536, new byte[0]))
        .withMessageContaining("limits");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> DepthMap.ofFloat(2, 2, FloatBuffer.allocate(9), 1))
        .withMessageContaining("rowStride is 1");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> DepthMap.ofFloat(2, 3, FloatBuffer.allocate(9), Integer.MAX_VALUE))
        .withMessageContaining("9 left");
  }

  @Test
  void confidenceIsRelativeToItsLargestValue() {
    assertThat(Confidence.ofUnsigned8(3, 1, new byte[] {0, 2, 4}).weights().toFloats())
        .containsExactly(0, 0.5f, 1);
    assertThat(Confidence.ofFloat(3, 1, new float[] {Float.NaN, 0.1f, 0.4f}).weights().toFloats())
        .containsExactly(0, 0.25f, 1);
  }

  @Test
  void arKitsLowestLevelIsStillASample() {
    assertThat(Confidence.ofUnsigned8(3, 1, new byte[] {0, 1, 2}).weights().toFloats())
        .containsExactly(0.5f, 0.75f, 1);
    assertThat(Confidence.ofUnsigned8(3, 1, new byte[] {0, 127, (byte) 255}).weights().toFloats())
        .containsExactly(0.5f, 0.75f, 1);
    assertThat(Confidence.ofUnsigned8(2, 1, new byte[] {0, 2}).weights().toFloats())
        .containsExactly(0, 1);
  }

  @Test
  void confidenceMustFitAndNotBeNegative() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Confidence.ofFloat(1, 1, new float[] {-1}))
        .withMessageContaining("-1");
    Confidence tall = Confidence.ofFloat(1, 2, new float[2]);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> DepthMap.ofFloat(2, 1, new float[2]).withConfidence(tall))
        .withMessageContainingAll("1 x 2", "2 x 1");
  }
}
