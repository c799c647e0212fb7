package io.github.depthmend.recordings.internal.output;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.depthmend.Capture;
import io.github.depthmend.DepthMap;
import io.github.depthmend.SampleType;
import io.github.depthmend.io.DepthFileException;
import io.github.depthmend.recordings.RecordingFiles;
import io.github.depthmend.recordings.internal.bytes.Location;
import io.github.depthmend.recordings.internal.bytes.Store;
import io.github.depthmend.recordings.internal.recorders.Bags;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Other programs read these bags in tests/packaging/test_bag.py. */
class BagWriterTest {
  private static final RecordingFiles LOCAL = RecordingFiles.local();

  private record Message(String topic, long logged, ByteBuffer data) {
    ByteBuffer last(int bytes) {
      return data.slice(data.limit() - bytes, bytes).order(ByteOrder.LITTLE_ENDIAN);
    }
  }

  @TempDir Path folder;

  private Path file() {
    return folder.resolve("new/out.mcap");
  }

  private static DepthMap row(double unit, float... values) {
    return DepthMap.ofFloat(values.length, 1, values).withCapture(Capture.unknown().withUnit(unit));
  }

  private static void add(BagWriter bag, long time, DepthMap depth) throws IOException {
    bag.add(Duration.ofNanos(time), Duration.ofNanos(time), SampleType.UNSIGNED_16, depth, depth);
  }

  private static List<Message> messages(Path path) throws IOException {
    List<Message> messages = new ArrayList<>();
    Bags.forEachMessage(
        new Location(new Store(LOCAL::list, LOCAL::channel, LOCAL::localPath), path.toString()),
        (channel, logged, published, bytes, at, length) ->
            messages.add(new Message(channel.topic(), logged, bytes.read(at, length))));
    return messages;
  }

  @Test
  void millimetresStayWholeAndOtherUnitsBecomeMetres() throws IOException {
    try (BagWriter bag = BagWriter.create(file(), BagTopics.standard())) {
      add(bag, 2, row(0.0002, 5001, Float.NaN));
      add(bag, 1, row(0.001, 0.2f, 1000.4f, 70000, Float.NaN));
      assertThat(bag.finish()).singleElement().asString().contains("no CameraInfo");
    }
    List<Message> messages = messages(file());
    assertThat(messages).extracting(Message::logged).containsExactly(1L, 1L, 2L, 2L);
    short[] whole = new short[4];
    messages.get(0).last(8).asShortBuffer().get(whole);
    assertThat(whole).containsExactly(1, 1000, 0, 0);
    messages.get(1).last(8).asShortBuffer().get(whole);
    assertThat(whole).as("bounds").containsExactly(1, 1001, 0xffff, 0xffff);
    float[] metres = new float[2];
    messages.get(2).last(8).asFloatBuffer().get(metres);
    assertThat(metres).containsExactly(1.0002f, Float.NaN);
  }

  @Test
  void carriedMessagesAndFramesAreStoredInTheOrderOfTheirTimes() throws IOException {
    Path old = folder.resolve("old.mcap");
    try (BagWriter bag = BagWriter.create(old, new BagTopics("/other/image", "", "other"))) {
      for (int time : List.of(10, 30, 31, 50)) {
        add(bag, time, row(0.001, time));
      }
      bag.finish();
    }
    try (BagWriter bag = BagWriter.create(file(), BagTopics.standard())) {
      for (int time : List.of(60, 20, 0, 40)) {
        add(bag, time, row(0.001, time));
      }
      bag.finish(LOCAL, old.toString());
    }
    assertThat(messages(file())).hasSize(16).extracting(Message::logged).isSorted();
    assertThat(messages(file())).containsSubsequence(messages(old));
  }

  @Test
  void anUnfinishedOrFailedBagLeavesTheOldFileAndNothingElse() throws IOException {
    Path path = Files.writeString(folder.resolve("out.mcap"), "old");
    try (BagWriter bag = BagWriter.create(path, BagTopics.standard())) {
      add(bag, 1, row(0.001, 5));
    }
    try (BagWriter bag = BagWriter.create(path, BagTopics.standard())) {
      add(bag, 1, row(0.001, 5));
      assertThatThrownBy(() -> bag.finish(LOCAL, folder.resolve("gone.mcap").toString()))
          .isInstanceOf(DepthFileException.class)
          .hasMessageContaining("gone.mcap does not exist");
    }
    assertThat(path).hasContent("old");
    assertThat(folder.toFile().list()).containsExactly("out.mcap");
  }
}
