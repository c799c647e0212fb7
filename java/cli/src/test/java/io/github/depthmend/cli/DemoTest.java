package io.github.depthmend.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class DemoTest extends Workspace {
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
