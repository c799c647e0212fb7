package io.github.depthmend.cli;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.depthmend.DepthMap;
import io.github.depthmend.SampleType;
import io.github.depthmend.io.DepthWriter;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each mistake gets exit status 2 and one line that names it, and changes no file. */
class RefusalTest extends Workspace {
  @BeforeEach
  void writeBadFiles() throws IOException {
    Files.writeString(folder.resolve("old.png"), "an earlier result");
    Files.createSymbolicLink(folder.resolve("link.png"), folder.resolve("depth.png"));
    byte[] png = Files.readAllBytes(folder.resolve("depth.png"));
    Files.write(folder.resolve("cut.png"), Arrays.copyOf(png, png.length / 2));
    write("empty.npy", DepthMap.ofFloat(96, 72, new float[96 * 72]));
    write("square.png", DepthMap.ofUnsigned8(20, 20, new byte[400]));
    write("upright.png", DepthMap.ofUnsigned8(36, 48, new byte[36 * 48]));
    DepthWriter.standard()
        .withInputScale(1000)
        .write(read("depth.png"), SampleType.FLOAT, folder.resolve("metres.npy"));
    ByteBuffer pgm = ByteBuffer.allocate(15 + 2 * 96 * 72).order(ByteOrder.LITTLE_ENDIAN);
    pgm.put("P5 96 72 65535\n".getBytes(US_ASCII));
    for (float value : SCENE.depth().toFloatArray()) {
      pgm.putShort((short) (value / 5));
    }
    Files.write(folder.resolve("swapped.pgm"), pgm.array());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          --threads 0                              | --threads is 0, but must be from 1 to 1024
          --threads many                           | '--threads': 'many' is not a whole number
          --noise 1,5                              | '--noise': '1,5' is not a number
          --smoothing NaN                          | --smoothing is NaN
          --preset best                            | 'best' is not one of accurate, fast, paper
          --iteration 3                            | Did you mean --iterations
          --repeat 0                               | --repeat is 0
          --alpha 0.5                              | --alpha belongs to the paper's model
          --preset paper --sigma-color 0           | --sigma-color is 0
          --preset paper --noise 3                 | --noise does not apply to --preset paper
          --preset paper --bandwidth-step 2        | --bandwidth-smoothness times --bandwidth-step is 1
          --disparity --noise-model quadratic      | drop --disparity
          --backend java --instruction-set avx2    | drop --backend java
          --valid-range 5                          | --valid-range takes two numbers
          --valid-range 9,1                        | --valid-range is 9 to 1
          --valid-range 1,9 --zero-valid           | --zero-valid contradicts
          --valid-range 1,9                        | Check --zero-valid, --valid-range and --missing
          --output-scale 0                         | --output-scale is 0
          --output-scale 1000                      | add --output-scale 10
          --orientation 9                          | --orientation is 9
          --confidence ~/truth.png                 | a confidence map must have the size
          --report ~/old.png                       | --output and --report both name
          --report ~/a/r --preview ~/a/r/p.png     | --report and --preview both name
          --preview ~/link.png                     | would overwrite the input
          --preview ~/p.jpg                        | end it with .png
          --report ~                               | is a folder
          --report ~/color.png/r.json              | is not a folder
          --point-cloud ~/c.ply                    | --point-cloud needs --intrinsics
          --point-cloud ~/c.ply --intrinsics 1,2,3 | --point-cloud needs --intrinsics
          --intrinsics 1,1,0,0                     | add --point-cloud
          --point-cloud ~/c.ply --intrinsics 1,1,0,0 --disparity | --disparity and --baseline together
          --valid-range 0,1e9 --confidence ~/depth.png --max-fill-distance 0 | add --missing 65535
          """)
  void flagsOfRestore(String flags, String message) throws IOException {
    commands(FRAME + "--output ~/old.png " + flags, message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          absent.png  | color.png | absent.png
          cut.png     | color.png | cut.png
          square.png  | color.png | aspect ratios differ
          upright.png | color.png | --orientation 6 or 8
          empty.npy   | color.png | empty.npy cannot be restored, as the depth map has no valid sample
          color.png   | depth.png | swapped
          color.png   | truth.png | depth and guide look swapped
          color.png   | color.png | colour-mapped
          depth.png   | old.png   | would overwrite the input
          swapped.pgm | color.png | add --little-endian-pgm
          metres.npy  | color.png | add --output-scale 1000
          """)
  void inputsOfRestore(String depth, String guide, String message) throws IOException {
    commands(
        "restore --depth ~/%s --guide ~/%s --output ~/old.png --report ~/new/r.json"
            .formatted(depth, guide),
        message);
  }

  @ParameterizedTest
  @CsvSource({"swapped.pgm, --little-endian-pgm", "metres.npy, --output-scale 1000"})
  void theAdviceWorks(String depth, String flags) {
    run("restore --guide ~/color.png --output ~/o.png --depth ~/" + depth + " " + flags)
        .succeeded();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          restor                                                              | Did you mean
          restore --depth ~/depth.png                                         | --output
          eval --result ~/depth.png --truth ~/truth.png --error-map ~/e.png   | must have the same size
          eval --result ~/truth.png --truth ~/empty.npy --json                | the truth has no valid pixel
          eval --result ~/depth.png --truth ~/link.png --error-map ~/link.png | would overwrite the input
          eval --result ~/truth.png --truth ~/truth.png --peak 0              | --peak is 0
          eval --result ~/swapped.pgm --truth ~/truth.png                     | ): swap its bytes
          degrade --truth ~/swapped.pgm --output ~/o.png                      | ): swap its bytes
          degrade --truth ~/truth.png --output ~/truth.png                    | would overwrite the input
          degrade --truth ~/truth.png --output ~/o.png --ratio 0.5            | --ratio is 0.5
          degrade --truth ~/truth.png --output ~/o.png --holes 10             | --holes is 10
          degrade --truth ~/truth.png --output ~/o.png --noise NaN            | --noise is NaN
          degrade --truth ~/empty.npy --output ~/o.npy                        | no valid pixel
          degrade --truth ~/metres.npy --output ~/o.png                       | holds floats
          demo --output ~/old.png                                             | is not a folder
          """)
  void commands(String command, String message) throws IOException {
    Map<Path, Integer> before = snapshot();
    run(command).refused(message);
    assertThat(snapshot()).isEqualTo(before);
  }
}
