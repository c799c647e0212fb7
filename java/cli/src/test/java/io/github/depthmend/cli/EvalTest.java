package io.github.depthmend.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import io.github.depthmend.DepthMap;
import java.awt.image.BufferedImage;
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
    assertThat(numpy.size()).isEqualTo(13);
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
    assertThat(run("eval --result ~/r --truth ~/t --no-sequence").succeeded().out())
        .doesNotContain("Flicker");
    write("r/12.npy", SCENE.depth());
    run("eval --result ~/r --truth ~/t").refused("12.npy has no truth");
  }

  private static DepthMap row(float... values) {
    return DepthMap.ofFloat(values.length, 1, values);
  }

  private static double number(JsonElement object, String field) {
    return object.getAsJsonObject().get(field).getAsDouble();
  }

  @Test
  void warnsOfOtherUnitsUntilEachSideHasItsScale() throws IOException {
    write("metres.npy", row(1.01f, 2, 2.96f, 0));
    write("fifths.png", row(5000, 10000, 15000, 65535));
    String eval = "eval --result ~/metres.npy --truth ~/fifths.png --missing 65535 ";
    Run mixed = run(eval.strip()).succeeded();
    assertThat(mixed.err()).contains("5000 times smaller", "--result-scale", "--truth-scale");
    assertThat(mixed.out()).containsPattern("MAE .*units seem to differ");

    Run scaled = run(eval + "--truth-scale 5000 --json");
    assertThat(scaled.err()).isEmpty();
    assertThat(number(scaled.json(), "mae")).isCloseTo(0.05 / 3, within(1e-6));
    JsonObject millimetres = run(eval + "--truth-scale 5000 --output-scale 1000 --json").json();
    assertThat(number(millimetres, "mae")).isCloseTo(50 / 3.0, within(1e-3));
    assertThat(number(millimetres, "peak")).isCloseTo(3000, within(1e-6));
    assertThat(number(millimetres, "absRel")).isCloseTo((0.01 + 0.04 / 3) / 3, within(1e-6));
    assertThat(run(eval + "--truth-scale 1000").err()).contains("5 times smaller");
  }

  @Test
  void scoresOnlyWithinTheMaskTheCropAndTheRange() throws IOException {
    float[] truth = new float[20];
    float[] result = new float[20];
    BufferedImage red = new BufferedImage(5, 4, BufferedImage.TYPE_INT_RGB);
    BufferedImage bits = new BufferedImage(5, 4, BufferedImage.TYPE_BYTE_BINARY);
    for (int i = 0; i < 20; i++) {
      truth[i] = 100 + i;
      result[i] = truth[i] + i;
      red.setRGB(i % 5, i / 5, i >= 12 ? 0xff0000 : 0);
      bits.setRGB(i % 5, i / 5, i < 2 ? 0xffffff : 0);
    }
    write("t.npy", DepthMap.ofFloat(5, 4, truth));
    write("r.npy", DepthMap.ofFloat(5, 4, result));
    ImageIO.write(red, "png", folder.resolve("red.png").toFile());
    ImageIO.write(bits, "png", folder.resolve("bits.png").toFile());
    String eval = "eval --result ~/r.npy --truth ~/t.npy --json ";
    Map.of(
            "--crop 1", 9.5,
            "--crop 3,0,2,1", 3.5,
            "--mask ~/red.png", 15.5,
            "--mask ~/bits.png", 0.5,
            "--truth-range 101,103", 2.0,
            "--mask ~/red.png --crop 1 --truth-range 0,112", 12.0)
        .forEach(
            (flags, mae) ->
                assertThat(number(run(eval + flags).json(), "mae")).as(flags).isEqualTo(mae));
    run(eval + "--crop 3,0,3,1").refused("--crop does not fit", "5 x 4");
    run(eval + "--crop 2").refused("--crop does not fit");
    run(eval + "--crop 1,2").refused("--crop takes");
    run(eval + "--mask ~/depth.png").refused("depth.png is 48 x 36");
    run(eval + "--mask ~/bits.png --crop 1").refused("leave no pixel");
    run(eval + "--result-scale 0").refused("--result-scale is 0");
  }

  private void writeTwoMethods() throws IOException {
    Map<String, Float> scenes = Map.of("art", 100f, "books", 200f, "cones", 400f);
    for (Map.Entry<String, Float> scene : scenes.entrySet()) {
      float depth = scene.getValue();
      write("t/" + scene.getKey() + "_gt.npy", row(depth, depth));
      write("ours/" + scene.getKey() + ".npy", row(depth + 1, depth + 3));
      write("masks/" + scene.getKey() + "_mask.png", row(depth == 200 ? 0 : 1, 0));
      if (depth < 400) {
        write("theirs/" + scene.getKey() + ".npy", row(depth * 15, depth * 10));
      }
    }
  }

  @Test
  void comparesMethodsOnTheFramesThatAllHave() throws IOException {
    writeTwoMethods();
    String eval =
        "eval --truth ~/t --result ~/ours --result ~/theirs --name ours --name =A,B"
            + " --result-scale 1 --result-scale 10 ";
    Run run = run(eval + "--json --per-frame");
    assertThat(run.err()).contains("1 of the truths");
    JsonArray methods = run.json().getAsJsonArray("methods");
    assertThat(methods).extracting(method -> number(method, "frames")).containsExactly(2.0, 2.0);
    assertThat(methods).extracting(method -> number(method, "mae")).containsExactly(2.0, 37.5);
    assertThat(methods).extracting(method -> number(method, "delta1")).containsExactly(1.0, 0.5);
    assertThat(methods.get(1).getAsJsonObject().getAsJsonArray("perFrame"))
        .extracting(
            frame -> frame.getAsJsonObject().get("frame").getAsString() + number(frame, "mae"))
        .containsExactly("art25.0", "books50.0");

    assertThat(run(eval + "--per-frame").succeeded().out())
        .containsPattern("books +=A,B +50 ")
        .containsPattern(" ours +=A,B\nMAE +2 +37.5\n");
    assertThat(run(eval + "--csv").succeeded().out().lines())
        .satisfiesExactly(
            line -> assertThat(line).startsWith("name,mae,rmse,"),
            line -> assertThat(line).startsWith("ours,2.0,"),
            line -> assertThat(line).startsWith("\"'=A,B\",37.5,"));
    assertThat(run(eval + "--csv --per-frame").out()).hasLineCount(5).contains("\nours,books,2.0,");
    run(eval + "--name third").refused("--name must be given once for each");
  }

  @Test
  void pairsAFolderOfMasksAndPassesOverAnEmptyOne() throws IOException {
    writeTwoMethods();
    Run run = run("eval --truth ~/t --result ~/ours --mask ~/masks --json");
    assertThat(run.err()).contains("1 of the frames");
    assertThat(number(run.json(), "pixels")).isEqualTo(2);
    assertThat(number(run.json(), "mae")).isEqualTo(1);
  }

  @Test
  void unrelatedScenesHaveNoFlicker() throws IOException {
    writeTwoMethods();
    String eval = "eval --truth ~/t --result ~/ours ";
    assertThat(run(eval.strip()).succeeded().out())
        .contains("in 3 frames")
        .doesNotContain("Flicker");
    assertThat(run(eval + "--json").json().get("flicker").isJsonNull()).isTrue();
    assertThat(run(eval + "--sequence").succeeded().out()).containsPattern("Flicker +0 ");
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
