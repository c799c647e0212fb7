package io.github.depthmend.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.util.regex.Pattern;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.stream.ImageInputStream;
import org.junit.jupiter.api.Test;

class DemoTest extends Workspace {
  @Test
  void aVideoFlickersLessAsAStream() throws IOException {
    String table = run("demo --video --preset fast --output ~/d").succeeded().out();
    double[] flicker =
        Pattern.compile("mm +([0-9.]+) mm")
            .matcher(table)
            .results()
            .mapToDouble(match -> Double.parseDouble(match.group(1)))
            .toArray();
    assertThat(flicker[1]).isLessThan(flicker[0]);
    try (ImageInputStream gif =
        ImageIO.createImageInputStream(folder.resolve("d/video.gif").toFile())) {
      ImageReader reader = ImageIO.getImageReaders(gif).next();
      reader.setInput(gif);
      assertThat(reader.getNumImages(true)).isEqualTo(20);
    }
  }

  @Test
  void halvesTheErrorAndItsFilesReproduceIt() {
    String table = run("demo --output ~/d").succeeded().out();
    double[] mae =
        Pattern.compile("x \\d+ +([\\d.]+) mm")
            .matcher(table)
            .results()
            .mapToDouble(match -> Double.parseDouble(match.group(1)))
            .toArray();
    assertThat(mae).hasSize(2);
    assertThat(mae[1]).isLessThan(mae[0] / 2);
    assertThat(folder.resolve("d/demo.png")).isNotEmptyFile();

    run("restore --depth ~/d/depth.png --guide ~/d/color.png --output ~/again.png").succeeded();
    assertThat(folder.resolve("again.png"))
        .hasSameBinaryContentAs(folder.resolve("d/restored.png"));
    Run eval = run("eval --result ~/again.png --truth ~/d/truth.png --json");
    assertThat(eval.json().get("mae").getAsDouble()).isCloseTo(mae[1], within(0.1));
  }
}
