package io.github.depthmend.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import io.github.depthmend.DepthMap;
import java.io.IOException;
import java.util.Map;
import java.util.Random;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;

class EvalTest extends Workspace {
  @Test
  void agreesWithNumPy() throws Exception {
    Random random = new Random(1);
    float[] truth = SCENE.depth().toFloatArray();
    float[] result = new float[truth.length];
    for (int i = 0; i < truth.length; i++) {
      result[i] = (truth[i] + truth[Math.max(0, i - 1)]) / 2 + 15 * (float) random.nextGaussian();
      result[i] = i % 97 == 0 ? 0 : i % 89 == 0 ? Float.NaN : result[i];
    }
    random.ints(500, 0, truth.length).forEach(i -> truth[i] = i % 2 == 0 ? 0 : Float.NaN);
    write("r.npy", DepthMap.ofFloat(96, 72, result));
    write("t.npy", DepthMap.ofFloat(96, 72, truth));

    JsonObject ours = run("eval --result ~/r.npy --truth ~/t.npy --json").json();
    JsonObject numpy = python("numpy", "numpy_metrics.py", "r.npy t.npy").json();
    assertThat(numpy.size()).isEqualTo(9);
    for (String field : numpy.keySet()) {
      assertThat(ours.get(field).getAsDouble())
          .as(field)
          .isPositive()
          .isCloseTo(numpy.get(field).getAsDouble(), within(1e-6));
    }
  }

  @Test
  void scoresFoldersInNaturalOrderWithTheirFlicker() throws IOException {
    Map<String, Float> errors = Map.of("8", 50f, "9", 1f, "10", -2f, "11", 3f);
    for (Map.Entry<String, Float> frame : errors.entrySet()) {
      write(
          "r/" + frame.getKey() + ".npy",
          DepthMap.ofFloat(2, 1, new float[] {100 + frame.getValue(), 7}));
      write("t/" + frame.getKey() + "_gt.png", DepthMap.ofFloat(2, 1, new float[] {100, 0}));
    }
    JsonObject scores = run("eval --result ~/r --truth ~/t --skip-frames 1 --json").json();
    assertThat(scores.get("frames").getAsInt()).isEqualTo(3);
    assertThat(scores.get("mae").getAsDouble()).isEqualTo(2);
    assertThat(scores.get("flicker").getAsDouble()).isEqualTo(4);
    write("r/12.npy", SCENE.depth());
    run("eval --result ~/r --truth ~/t").refused("12.npy has no truth");
  }

  @Test
  void anExactResultIsStillValidJson() {
    JsonObject metrics = run("eval --result ~/truth.png --truth ~/truth.png --json").json();
    assertThat(metrics.get("mae").getAsDouble()).isZero();
    assertThat(metrics.get("psnr").isJsonNull()).isTrue();
  }

  @Test
  void printsATableAndWritesErrorMaps() throws IOException {
    write("r.npy", DepthMap.ofFloat(4, 1, new float[] {12, 6, 5, 0}));
    write("t.npy", DepthMap.ofFloat(4, 1, new float[] {10, 10, 99, 10}));
    String eval = "eval --result ~/r.npy --truth ~/t.npy --missing 99 --skip-holes ";
    assertThat(
            run(eval + "--bad-threshold 3 --peak 100 --edge-threshold 7 --error-map ~/e.npy")
                .succeeded()
                .out())
        .containsPattern("MAE +3\n")
        .containsPattern("PSNR +30 dB")
        .containsPattern("Bad pixels +50%")
        .contains("steps above 7");
    assertThat(read("e.npy").toFloatArray()).containsExactly(2, -4, Float.NaN, Float.NaN);
    run(eval + "--error-map ~/e.png").succeeded();
    assertThat(ImageIO.read(folder.resolve("e.png").toFile()).getColorModel().getNumComponents())
        .isEqualTo(3);
  }
}
