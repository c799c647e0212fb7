package io.github.depthmend.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.github.depthmend.DepthMap;
import io.github.depthmend.batch.internal.run.FrameFolders;
import io.github.depthmend.io.Frame;
import io.github.depthmend.recordings.Frames;
import io.github.depthmend.recordings.Recording;
import io.github.depthmend.recordings.Selection;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** What batch writes beside its results or in their place, and frames without a guide. */
class BatchOutputsTest extends Workspace {
  private static final String BATCH = "batch --depth ~/d --guide ~/g --preset fast ";

  @BeforeEach
  void writeFolders() throws IOException {
    for (String name : List.of("1.png", "2.png")) {
      FrameFolders.put(
          folder.resolve("d/" + name), Files.readAllBytes(folder.resolve("depth.png")));
      FrameFolders.put(
          folder.resolve("g/" + name), Files.readAllBytes(folder.resolve("color.png")));
    }
  }

  @Test
  void itWritesTheFilesThatRestoreDoes() {
    String camera = " --intrinsics 84,84,47.5,35.5 --keep trusted";
    run(FRAME
            + "--preset fast --output ~/o.png --filled-mask ~/m.png --bandwidth-map ~/b.png --point-cloud ~/c.ply --preview ~/p.png"
            + camera)
        .succeeded();
    String batch =
        BATCH
            + "--output ~/o --filled-mask ~/o/m --bandwidth-map ~/b --point-cloud ~/c --preview ~/p"
            + camera;
    run(batch).succeeded();
    Map.of(
            "o/2.png",
            "o.png",
            "o/m/2.png",
            "m.png",
            "b/2.png",
            "b.png",
            "c/2.ply",
            "c.ply",
            "p/2.png",
            "p.png")
        .forEach(
            (many, one) ->
                assertThat(folder.resolve(many)).hasSameBinaryContentAs(folder.resolve(one)));
    assertThat(run(batch).err()).contains("2 unchanged");
    assertThat(run(batch.replace("84,84", "90,90")).err()).contains("2 restored");
    run(BATCH + "--output ~/x --filled-mask ~/y --preview ~/y")
        .refused("--preview", "another flag");
    run(BATCH + "--output ~/x --point-cloud ~/y").refused("--intrinsics");
  }

  @Test
  void theGuideIsOptional() throws IOException {
    run("restore --depth ~/depth.png --output ~/o.png --report ~/r.json --preview ~/p.png")
        .succeeded();
    assertThat(read("o.png").width()).isEqualTo(read("depth.png").width());
    assertThat(read("o.png").toFloatArray()).doesNotContain(0f);
    assertThat(json("r.json").get("guide").isJsonNull()).isTrue();
    Files.writeString(folder.resolve("headed.csv"), "Take 1\nid;Depth file\n7;d/1.png\n");
    Files.writeString(folder.resolve("bare.csv"), "d/1.png\nd/2.png\n");
    run("batch --depth ~/d --output ~/a/d").succeeded();
    run("batch --list ~/headed.csv --output ~/b").succeeded();
    run("batch --list ~/bare.csv --output ~/c").succeeded();
    for (String output : List.of("a", "b", "c")) {
      assertThat(folder.resolve(output + "/d/1.png"))
          .hasSameBinaryContentAs(folder.resolve("o.png"));
    }
    assertThat(run("batch --depth ~/d --output ~/v --temporal").err()).contains("2 restored");
    Files.writeString(folder.resolve("odd.csv"), "depth,photo\nd/1.png,g/1.png\n");
    run("batch --list ~/odd.csv --output ~/e").refused("depth,guide");
  }

  @Test
  void aQuotedNameKeepsItsSpace() throws IOException {
    Files.copy(folder.resolve("depth.png"), folder.resolve(" a.png"));
    Files.writeString(folder.resolve("l.csv"), "\" depth \",guide\n\" a.png\", \" color.png \"\n");
    run("batch --list ~/l.csv --output ~/o --preset fast").succeeded();
    assertThat(folder.resolve("o/ a.png")).exists();
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aNameThatIsNotUnicodeGetsAdviceThatCanWork() throws IOException, InterruptedException {
    String batch = script("", "batch --depth ~/d --output ~/o --preset fast");
    // The shell removes the file, as this JVM could not.
    Run run =
        Run.shell(
            folder,
            "export LC_ALL=C.UTF-8; cp depth.png d/$'caf\\xe9.png'; " + batch + " || rm d/caf*");
    assertThat(run.err())
        .contains("not UTF-8", "rename it", "2 restored")
        .doesNotContain("C.UTF-8");
  }

  @Test
  void oneCauseGivesOneMessage() throws IOException {
    Files.writeString(folder.resolve("k.txt"), "84 0 470 0 84 350 0 0 1");
    Run run = run(BATCH + "--output ~/o --calibration ~/k.txt");
    assertThat(run.err()).containsOnlyOnce("principal point").contains("2.png", "2 failed");
    assertThat(FrameFolders.column(FrameFolders.report(folder.resolve("o")), "message")).hasSize(2);
  }

  @Test
  void aResultThatIsMuchOfAGuessNamesTheFlagOnce() throws IOException {
    DepthMap depth = read("depth.png");
    float[] values = depth.toFloatArray();
    Arrays.fill(values, values.length / 4, values.length * 3 / 4, 0);
    for (String name : List.of("d/1.png", "d/2.png")) {
      write(name, DepthMap.ofFloat(depth.width(), depth.height(), values));
    }
    assertThat(run(BATCH + "--output ~/o").succeeded().err()).containsOnlyOnce("--keep trusted");
    assertThat(read("o/1.png").toFloatArray()).doesNotContain(0f);
    assertThat(run(BATCH + "--output ~/o --keep trusted").succeeded().err())
        .doesNotContain("guess");
    assertThat(read("o/1.png").toFloatArray()).contains(0f);
  }

  @Test
  void aResumedRunSaysWhenTheModelHasChanged() throws IOException {
    String batch = BATCH + "--output ~/o";
    run(batch).succeeded();
    assertThat(run(batch).err()).doesNotContain("model");
    Path record = folder.resolve("o/.depthmend/resume.jsonl");
    String lines = Files.readString(record);
    Files.writeString(record, lines.replaceAll("\"model\":\"\\w+\",", ""));
    assertThat(run(batch).err()).containsOnlyOnce("model may have changed").contains("2 unchanged");
    Files.writeString(record, lines.replaceAll("\"model\":\"\\w+\"", "\"model\":\"0badf00d\""));
    assertThat(run(batch).err())
        .containsOnlyOnce("built-in model has changed")
        .contains("2 unchanged");
    assertThat(run(batch + " --model " + Run.ROOT.resolve("models/fast.model")).err())
        .containsOnlyOnce("model has changed")
        .contains("2 restored");
  }

  @Test
  void aPageIsWholeOnAResumedRun() throws IOException {
    run(BATCH + "--output ~/o --view ~/a.html").succeeded();
    run(BATCH + "--output ~/o --view ~/b.html").succeeded();
    assertThat(folder.resolve("b.html"))
        .hasSameBinaryContentAs(folder.resolve("a.html"))
        .content()
        .contains("1.png", "2.png");
    run(FRAME + "--output ~/o.png --view ~/c.html --intrinsics 84,84,47.5,35.5").succeeded();
    assertThat(folder.resolve("c.html")).content().contains("depth.png");
    run(BATCH + "--output ~/o --view ~/c.txt").refused(".html");
  }

  @Test
  void aBagHoldsWhatAFolderWould() throws IOException {
    String recorded =
        "batch --preset fast --recording " + FrameFolders.RECORDINGS.resolve("zstd.mcap");
    run(recorded + " --output ~/o").succeeded();
    run(recorded + " --output ~/o.mcap --keep-topics --filled-mask ~/m").succeeded();
    assertThat(folder.resolve("m/depth/000004.png")).exists();
    try (Recording bag = Recording.open(folder.resolve("o.mcap"))) {
      Frames frames = bag.frames(Selection.standard());
      assertThat(frames.size()).isEqualTo(5);
      Frame last = frames.read(4);
      assertThat(last.hasGuide()).isTrue();
      assertThat(last.depth().get(9, 20) * last.capture().unit().orElseThrow())
          .isCloseTo(
              read("o/depth/000004.png").get(9, 20)
                  / json("o/config.json").get("depth_scale").getAsDouble(),
              within(0.001));
    }
    Map<Path, Integer> before = snapshot();
    run("batch --recording ~/o.mcap --output ~/o.mcap").refused("would overwrite");
    run(recorded + " --output ~/p.mcap --format npy").refused("--format");
    run(recorded + " --output ~/p --keep-topics").refused("FILE.mcap");
    run(recorded + " --output ~/p --uncertainty").refused("needs a folder");
    assertThat(snapshot()).isEqualTo(before);
  }

  @Test
  void filesMakeABagUnlessAFolderHasItsName() throws IOException {
    run(BATCH + "--output ~/o.mcap --uncertainty --input-scale 1000").succeeded();
    try (Recording bag = Recording.open(folder.resolve("o.mcap"))) {
      assertThat(bag.tracks()).hasSize(2).allMatch(track -> track.width() == 96);
    }
    Files.createDirectory(folder.resolve("p.mcap"));
    run(BATCH + "--output ~/p.mcap").succeeded();
    assertThat(folder.resolve("p.mcap/1.png")).exists();
  }
}
