package io.github.depthmend.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class RecordingInfoTest extends Workspace {
  private static final Path CASES = Run.ROOT.resolve("java/recordings/src/test/resources/cases");

  private void copy(String name) throws IOException {
    Files.createDirectories(folder.resolve("takes"));
    Files.copy(CASES.resolve(name), folder.resolve("takes").resolve(name));
  }

  @Test
  void listsEveryTopicAndWhatABatchWouldTake() throws IOException {
    copy("usual.mcap");
    Run info = run("info --recording ~/takes/usual.mcap").succeeded();
    assertThat(info.out())
        .containsPattern("/status +std_msgs/msg/String +1 +not read")
        .contains("/camera/depth/image_rect_raw with /camera/color/image_raw", "0.05, 0, 0 m");
    assertThat(info.err()).contains("add --depth-stream");
  }

  @Test
  void takesABatchsFlagsAndWritesNothing() throws IOException {
    copy("cameras.mcap");
    Files.writeString(
        folder.resolve("pose.yaml"),
        "rotation: [1, 0, 0, 0, 1, 0, 0, 0, 1]\ntranslation: [0.07, 0, 0]\n");
    String command =
        "info --recording ~/takes --depth-stream /apart/depth/image_raw --output ~/out --preset fast --temporal";
    assertThat(run(command).succeeded().out()).contains("add --calibration");
    assertThat(run(command + " --calibration ~/pose.yaml").succeeded().out())
        .contains("0.07, 0, 0 m");
    assertThat(run(command + " --no-guide").succeeded().out()).contains("without a guide");
    assertThat(folder.resolve("out")).doesNotExist();
  }

  @Test
  void oneBadRecordingOfAFolderCostsOnlyItself() throws IOException {
    copy("tof.mcap");
    Files.writeString(folder.resolve("takes/a.bag"), "none");
    Run info = run("info --recording ~/takes");
    assertThat(info.status()).isEqualTo(2);
    assertThat(info.out()).containsPattern("/tof/polar +polarised8 +1 +not read");
    assertThat(info.err()).contains("a.bag is no Matroska file");
  }
}
