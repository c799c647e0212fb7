package io.github.depthmend.batch.internal.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import io.github.depthmend.DepthMap;
import io.github.depthmend.io.ImageFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RecordingRunTest {
  @TempDir Path root;

  private String run(Object recording, String... more) throws IOException {
    return FrameFolders.run(
            Stream.concat(
                    Stream.of(
                        "--recording=" + recording,
                        "--output=" + root.resolve("out"),
                        "--preset=fast"),
                    Stream.of(more))
                .toArray(String[]::new))
        .toString();
  }

  private JsonObject json(String name) throws IOException {
    return JsonParser.parseString(Files.readString(root.resolve("out").resolve(name)))
        .getAsJsonObject();
  }

  private DepthMap result(String name) throws IOException {
    return ImageFile.open(root.resolve("out").resolve(name)).readDepth();
  }

  @Test
  void laysResultsOutForOpen3dAndResumes() throws IOException {
    Path bag = FrameFolders.RECORDINGS.resolve("realsense.bag");
    assertThat(run(bag, "--write-color", "--start=0.05", "--stride=2")).isEqualTo("2 restored");
    assertThat(FrameFolders.results(root.resolve("out")))
        .containsOnlyKeys(
            "depth/000002.png",
            "depth/000004.png",
            "color/000002.png",
            "color/000004.png",
            "times.csv",
            "intrinsic.json",
            "guide-camera.json",
            "config.json");
    assertThat(root.resolve("out/times.csv")).content().contains("000002,5.066000000,5.070000000");
    assertThat(json("intrinsic.json").get("intrinsic_matrix"))
        .hasToString("[62.0,0.0,0.0,0.0,63.0,0.0,31.0,24.0,1.0]");
    assertThat(json("config.json").get("depth_scale").getAsDouble()).isEqualTo(4000);
    assertThat(result("depth/000002.png").get(10, 24)).isCloseTo(4006, within(10f));
    assertThat(ImageFile.open(root.resolve("out/color/000002.png")).readGuide().rgb(4, 4))
        .isEqualTo(0x022a52);
    assertThat(run(bag, "--write-color")).isEqualTo("3 restored, 2 unchanged");
    assertThat(run(bag, "--write-color", "--output-scale=1000")).isEqualTo("5 restored");
    assertThat(result("depth/000002.png").get(10, 24)).isCloseTo(1001.5f, within(3f));
  }

  @Test
  void posesTravelAndTheConfigurationWorksFromAnyFolder() throws IOException {
    Path take = FrameFolders.RECORDINGS.resolve("zstd.mcap");
    run(take);
    String time = Files.readAllLines(root.resolve("out/times.csv")).get(2).split(",", -1)[2];
    Path poses = Files.writeString(root.resolve("poses.txt"), time + " 1 2 3 0 0 0 1\n");
    run(take, "--poses=" + poses);
    assertThat(root.resolve("out/trajectory.txt"))
        .content()
        .contains(time + " 1.000000000 2.000000000 3.000000000 0.0");
    assertThat(root.resolve("out/trajectory.log")).content().hasLineCount(25);
    assertThat(Path.of(json("config.json").get("path_intrinsic").getAsString()))
        .isAbsolute()
        .exists();
  }

  @Test
  void metresBecomeMillimetresInAPng() throws IOException {
    run(FrameFolders.RECORDINGS.resolve("bz2.bag"), "--temporal");
    assertThat(json("config.json").get("depth_scale").getAsDouble()).isEqualTo(1000);
    assertThat(result("depth/000000.png").get(12, 24)).isCloseTo(1078, within(10f));
  }

  @Test
  void oneBadRecordingOfAFolderCostsOnlyItself() throws IOException {
    Path takes = Files.createDirectories(root.resolve("takes/day"));
    Files.copy(FrameFolders.RECORDINGS.resolve("two.bag"), takes.resolve("a.bag"));
    Files.copy(FrameFolders.RECORDINGS.resolve("zstd.mcap"), takes.resolve("b.mcap"));
    assertThat(run(root.resolve("takes"))).isEqualTo("5 restored, 1 failed");
    assertThat(root.resolve("out/day/b/depth/000004.png")).exists();
    assertThat(FrameFolders.column(FrameFolders.report(root.resolve("out")), "message"))
        .singleElement()
        .asString()
        .contains("add --guide-stream", "/rear/image_raw");
  }

  @Test
  void aRecordingsOwnFilesAreNeverWritten() throws IOException {
    for (String name : List.of("out/depth/1.5.png", "out/rgb/1.5.png")) {
      FrameFolders.put(root.resolve(name), FrameFolders.depth(0));
    }
    Map<String, String> before = FrameFolders.contents(root);
    assertThatThrownBy(() -> run(root.resolve("out")))
        .hasMessageContaining("is also the output folder");
    assertThat(FrameFolders.contents(root)).isEqualTo(before);
  }
}
