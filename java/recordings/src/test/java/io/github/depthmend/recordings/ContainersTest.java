package io.github.depthmend.recordings;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.depthmend.io.Frame;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The same five frames in each way that a bag is stored, and videos among a recording's data. */
class ContainersTest {
  @TempDir Path folder;

  private static void assertFiveFrames(Path path) throws IOException {
    try (Recording recording = Recording.open(path)) {
      Frames frames = recording.frames(Selection.standard());
      assertThat(Samples.remarks(recording, frames)).isEmpty();
      assertThat(frames.size()).isEqualTo(5);
      for (int n = 4; n >= 0; n--) {
        Frame frame = frames.read(n);
        assertThat(frame.depth().get(3, 0)).isEqualTo(1000 + 11 * n);
        assertThat(frame.guide().rgb(0, 0) >> 8 & 0xff).isEqualTo(40 + 30 * n);
        assertThat(frame.capture().rig().orElseThrow().pose().translation())
            .containsExactly(0.05, 0, 0);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"plain.db3", "messages.mcap", "whole", "whole/whole.db3.zstd", "split", "killed"})
  void readsCompressedAndSplitBags(String name) throws IOException {
    assertFiveFrames(Samples.CASES.resolve(name));
    assertThat(Recording.find(RecordingFiles.local(), Samples.CASES.resolve(name).toString()))
        .containsExactly("");
  }

  @Test
  void numberedTakesAreNoSplitBag() throws IOException {
    Files.copy(Samples.CASES.resolve("split/run_9.bag"), folder.resolve("run_1.bag"));
    Files.copy(Samples.CASES.resolve("later.bag"), folder.resolve("run_2.bag"));
    assertThat(Recording.find(RecordingFiles.local(), folder.toString()))
        .containsExactly("run_1.bag", "run_2.bag");
  }

  @Test
  void aSqliteBagIsLeftAsItIsWhateverItsName() throws IOException {
    Path bag = Files.copy(Samples.CASES.resolve("plain.db3"), folder.resolve("a #1 100%.db3"));
    assertFiveFrames(bag);
    assertThat(folder.toFile().list()).hasSize(1);
    assertThat(bag).hasSameBinaryContentAs(Samples.CASES.resolve("plain.db3"));
  }

  @Test
  void aKilledRecordersJournalIsRead() throws IOException, SQLException {
    Path live = Files.copy(Samples.CASES.resolve("plain.db3"), folder.resolve("live.db3"));
    try (Connection recorder = DriverManager.getConnection("jdbc:sqlite:" + live);
        Statement sql = recorder.createStatement()) {
      for (String command :
          List.of(
              "CREATE TEMP TABLE late AS SELECT * FROM messages WHERE id > 5",
              "DELETE FROM messages WHERE id > 5",
              "PRAGMA journal_mode = WAL",
              "INSERT INTO messages SELECT * FROM late")) {
        sql.execute(command);
      }
      Files.copy(live, folder.resolve("killed.db3"));
      Files.copy(folder.resolve("live.db3-wal"), folder.resolve("killed.db3-wal"));
    }
    assertFiveFrames(folder.resolve("killed.db3"));
  }

  @ParameterizedTest
  @CsvSource({
    "videos.mcap, foxglove, 0",
    "videos.mcap, reordered, 0",
    "videos.mcap, transport, 0",
    "videos.mcap, late, 6",
    "videos.mcap, resized, 0",
    "h264.mkv,, 0",
    "hevc.mkv,, 0"
  })
  void eachDepthMapGetsItsOwnFrameOfAVideo(String name, String namespace, int first)
      throws IOException {
    try (Recording recording = Recording.open(Samples.CASES.resolve(name))) {
      Frames frames =
          recording.frames(
              namespace == null ? Selection.standard() : Samples.in(namespace, recording));
      assertThat(Samples.numbers(frames.read(frames.size() - 2))).isEqualTo("10/10");
      assertThat(Samples.numbers(frames)).isEqualTo(Samples.paired(IntStream.range(first, 12)));
      if ("resized".equals(namespace)) {
        assertThat(frames.camera(7).orElseThrow().width())
            .isEqualTo(32)
            .isEqualTo(frames.read(7).guide().width());
      }
    }
  }
}
