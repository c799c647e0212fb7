package io.github.depthmend.io;

import static io.github.depthmend.io.Images.refusal;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.github.depthmend.DepthMap;
import io.github.depthmend.MissingValues;
import io.github.depthmend.SampleType;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DepthWriterTest {
  private static final DepthWriter WRITER = DepthWriter.standard();

  private static EncodedDepth encodePng(DepthWriter writer, SampleType source, float... values)
      throws IOException {
    return writer.encode(DepthMap.ofFloat(values.length, 1, values), source, "out.png");
  }

  /** Through the JDK's reader, not ours. */
  private static DepthMap decoded(EncodedDepth file) throws IOException {
    return DepthMap.of(ImageIO.read(new ByteArrayInputStream(file.bytes())));
  }

  @ParameterizedTest
  @ValueSource(strings = {"a.png", "a.PNG", "a.tif", "a.Tiff", "a.pfm", "a.npy"})
  void everySixteenBitValueSurvives(String name) throws IOException {
    short[] all = new short[1 << 16];
    for (int i = 0; i < all.length; i++) {
      all[i] = (short) (i * i * 2 + i * 40503);
    }
    DepthMap depth = DepthMap.ofUnsigned16(512, 128, all);
    float[] values = depth.toFloatArray();
    assertThat(IntStream.range(0, all.length).map(i -> all[i]).distinct().count())
        .isEqualTo(1 << 16);
    EncodedDepth file = WRITER.encode(depth, SampleType.UNSIGNED_16, name);
    assertThat(ImageFile.of(name, file.bytes()).readDepth().toFloatArray()).isEqualTo(values);
    assertThat(file.notes()).isEmpty();
    assertThat(WRITER.encode(depth, SampleType.UNSIGNED_16, name).bytes()).isEqualTo(file.bytes());
    if (name.equals("a.png")) {
      assertThat(decoded(file).toFloatArray()).isEqualTo(values);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"a.tif", "a.pfm", "a.npy"})
  void floatFormatsAreScaledButNeverRounded(String name) throws IOException {
    DepthMap depth = DepthMap.ofFloat(2, 2, new float[] {0.5f, Float.NaN, -3, 1e9f});
    byte[] file =
        WRITER
            .withInputScale(8)
            .withOutputScale(2)
            .encode(depth, SampleType.UNSIGNED_8, name)
            .bytes();
    assertThat(ImageFile.of(name, file).readDepth().toFloatArray())
        .isEqualTo(new float[] {0.125f, Float.NaN, -0.75f, 2.5e8f});
    assertThat(refusal(() -> WRITER.withOutputScale(1e38).encode(depth, SampleType.FLOAT, name)))
        .contains("check the scales");
  }

  @Test
  void aPngKeepsTheBitDepthOfItsInputUnlessAScaleEnlargesIt() throws IOException {
    DepthMap eight = decoded(encodePng(WRITER, SampleType.UNSIGNED_8, 1.4f, 254.6f));
    assertThat(eight.sampleType()).isEqualTo(SampleType.UNSIGNED_8);
    assertThat(eight.toFloatArray()).containsExactly(1, 255);
    assertThat(decoded(encodePng(WRITER, SampleType.UNSIGNED_16, 3)).sampleType())
        .isEqualTo(SampleType.UNSIGNED_16);
    assertThat(
            decoded(encodePng(WRITER.withOutputScale(256), SampleType.UNSIGNED_8, 100.5f))
                .toFloatArray())
        .containsExactly(25728);
  }

  @Test
  void metresNeedAScaleAndTheSuggestedOneWorks() throws IOException {
    assertThat(refusal(() -> encodePng(WRITER, SampleType.FLOAT, 0.8f, 3.25f)))
        .contains("out.png", "set an output scale such as 1000,");
    assertThat(refusal(() -> encodePng(WRITER, SampleType.FLOAT, 4.5f, 80)))
        .contains("such as 100,");
    assertThat(
            refusal(
                () -> encodePng(WRITER.withInputScale(5000), SampleType.UNSIGNED_16, 4000, 9100)))
        .contains("such as 1000,");
    EncodedDepth millimetres =
        encodePng(WRITER.withOutputScale(1000), SampleType.FLOAT, 0.8f, 3.25f);
    assertThat(decoded(millimetres).toFloatArray()).containsExactly(800, 3250);
    assertThat(millimetres.notes()).isEmpty();
    assertThat(
            decoded(encodePng(WRITER.withOutputScale(1), SampleType.FLOAT, 0.8f, 3.25f))
                .toFloatArray())
        .containsExactly(1, 3);
  }

  @Test
  void floatMillimetresAreRoundedWithANote() throws IOException {
    EncodedDepth file = encodePng(WRITER, SampleType.FLOAT, 800.4f, 3250);
    assertThat(decoded(file).toFloatArray()).containsExactly(800, 3250);
    assertThat(file.notes()).singleElement().asString().contains("rounded");
  }

  @Test
  void aScaleThatDoesNotFitIsRefused() {
    assertThat(refusal(() -> encodePng(WRITER.withOutputScale(1000), SampleType.FLOAT, 2, 70)))
        .contains("up to 70000", "such as 100,");
    assertThat(refusal(() -> encodePng(WRITER.withOutputScale(0.1), SampleType.FLOAT, 2, 70)))
        .contains("too coarse");
    assertThat(refusal(() -> encodePng(WRITER, SampleType.FLOAT, -4, 700))).contains("negative");
  }

  @Test
  void overshootIsClippedAndKeptOffTheMarkerWithNotes() throws IOException {
    EncodedDepth file = encodePng(WRITER, SampleType.UNSIGNED_8, 0.2f, 257, Float.NaN, 7);
    assertThat(decoded(file).toFloatArray()).containsExactly(1, 255, 0, 7);
    assertThat(String.join("\n", file.notes()))
        .contains("1 pixel was clipped", "1 pixel was moved");
  }

  @Test
  void whereZeroIsValidAnotherMarkerIsNeeded() throws IOException {
    MissingValues zeroValid = MissingValues.standard().withZeroValid();
    assertThat(
            refusal(
                () ->
                    encodePng(
                        WRITER.withMissingValues(zeroValid), SampleType.UNSIGNED_16, Float.NaN)))
        .contains("name a missing marker such as 65535");
    DepthWriter kinect = WRITER.withMissingValues(zeroValid.withMarkers(2047));
    assertThat(
            decoded(encodePng(kinect, SampleType.UNSIGNED_16, 0.2f, Float.NaN, 2046.7f))
                .toFloatArray())
        .containsExactly(0, 2047, 2046);
    DepthWriter scaled =
        WRITER.withMissingValues(zeroValid.withMarkers(65535)).withOutputScale(1000);
    assertThat(decoded(encodePng(scaled, SampleType.FLOAT, 0, Float.NaN, 2)).toFloatArray())
        .containsExactly(0, 65535, 2000);
  }

  @Test
  void aRefusalLeavesTheOldFile(@TempDir Path folder) throws IOException {
    Path old = Files.writeString(folder.resolve("out.png"), "old");
    DepthMap metres = DepthMap.ofFloat(1, 1, new float[] {1.5f});
    refusal(() -> WRITER.write(metres, SampleType.FLOAT, old));
    assertThat(old).hasContent("old");
    assertThat(refusal(() -> WRITER.write(metres, SampleType.FLOAT, folder.resolve("out.jpg"))))
        .contains("end it with .png");
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, -1, Double.NaN, Double.POSITIVE_INFINITY})
  void aScaleMustBePositive(double scale) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> WRITER.withInputScale(scale))
        .withMessageContaining("input scale");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> WRITER.withOutputScale(scale))
        .withMessageContaining("output scale");
  }
}
