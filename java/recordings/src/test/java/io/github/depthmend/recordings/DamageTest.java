package io.github.depthmend.recordings;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.depthmend.io.DepthFileException;
import io.github.depthmend.recordings.internal.bytes.Zstd;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Recordings that were cut off, damaged or are very large. Each sample has a chunk for each frame.
 */
class DamageTest {
  private static final String CLUSTER = "\u001fC\u00b6u";

  @TempDir Path folder;

  private List<String> digestOrNone(Recording recording) throws IOException {
    try {
      return Samples.digest(recording);
    } catch (DepthFileException noFrameYet) {
      return List.of();
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "mjpeg.mkv",
        "nv12.mkv",
        "plain.bag",
        "bz2.bag",
        "lz4.bag",
        "realsense.bag",
        "plain.mcap",
        "zstd.mcap",
        "lz4.mcap",
        "checked.mcap",
        "unchunked.mcap"
      })
  void aCutLeavesTheFramesBeforeIt(String name) throws IOException {
    byte[] whole = Samples.bytes(name);
    List<String> all = Samples.digest(Samples.open(whole, folder));
    Set<Integer> counts = new TreeSet<>();
    int most = 0;
    for (int length = 40; length < whole.length - 200; length += 61) {
      Recording cut = Samples.open(Arrays.copyOf(whole, length), folder);
      List<String> left = digestOrNone(cut);
      assertThat(left)
          .as("at %s", length)
          .isEqualTo(all.subList(0, left.size()))
          .hasSizeGreaterThanOrEqualTo(most);
      assertThat(cut.damage()).as("at %s", length).isEmpty();
      if (left.size() < all.size()) {
        assertThat(cut.notes()).singleElement().asString().containsAnyOf("is cut off", "no index");
      }
      most = left.size();
      counts.add(most);
    }
    // librealsense puts all five frames into one block of LZ4, which has to be whole.
    assertThat(counts).contains(0, 4).size().isGreaterThan(name.startsWith("realsense") ? 1 : 4);
  }

  @ParameterizedTest
  @ValueSource(strings = {"plain.db3", "scene.sens"})
  void aCutLeavesWholeFramesOfTheOtherContainers(String name) throws IOException {
    byte[] whole = Files.readAllBytes(Samples.CASES.resolve(name));
    List<String> all;
    try (Recording recording = Samples.open(whole, folder)) {
      all = Samples.digest(recording);
    }
    Set<Integer> counts = new TreeSet<>();
    for (int length = 400; length < whole.length - 8; length += 499) {
      try (Recording cut = Samples.open(Arrays.copyOf(whole, length), folder)) {
        List<String> left = digestOrNone(cut);
        assertThat(left).as("at %s", length).isEqualTo(all.subList(0, left.size()));
        assertThat(cut.damage()).as("at %s", length).isEmpty();
        assertThat(cut.notes())
            .as("at %s", length)
            .singleElement()
            .asString()
            .contains("is cut off");
        counts.add(left.size());
      }
    }
    assertThat(counts).size().isGreaterThan(2);
  }

  @Test
  void aDamagedPageOfSqliteLosesOnlyItsOwnFrames() throws IOException {
    byte[] file = Files.readAllBytes(Samples.CASES.resolve("plain.db3"));
    int page = Samples.places(file, "16UC1").stream().sorted().toList().get(2) / 4096 * 4096;
    Arrays.fill(file, page, page + 64, (byte) 0xee);
    try (Recording recording = Samples.open(file, folder)) {
      assertThat(recording.damage())
          .singleElement()
          .asString()
          .contains("is damaged after message");
      Frames frames = recording.frames(Selection.standard());
      assertThat(frames.size()).isBetween(2, 4);
      assertThat(frames.read(frames.size() - 1).depth().get(3, 0)).isEqualTo(1044);
    }
  }

  @Test
  void manyDamagedMessagesAreOneCause() throws IOException {
    byte[] file = Files.readAllBytes(Samples.CASES.resolve("messages.mcap"));
    List<Integer> frames = Samples.places(file, "(\u00b5/\u00fd");
    // The first three are the setting, and then depth and colour take turns.
    for (int frame : List.of(1, 2, 3)) {
      Arrays.fill(file, frames.get(3 + 2 * frame) + 4, frames.get(3 + 2 * frame) + 30, (byte) 0xee);
    }
    Recording recording = Samples.open(file, folder);
    assertThat(recording.damage())
        .singleElement()
        .asString()
        .contains("3 damaged messages on /camera/depth/image_raw");
    assertThat(Samples.digest(recording)).hasSize(2);
  }

  @Test
  void aBagThatWasNeverClosedGivesItsOpenChunk() throws IOException {
    byte[] bag = Samples.bytes("plain.bag");
    ByteBuffer fields = ByteBuffer.wrap(bag).order(ByteOrder.LITTLE_ENDIAN);
    fields.putLong(Samples.places(bag, "index_pos=").get(0) + 10, 0);
    int size = Samples.places(bag, "size=").get(5) + 5;
    int end = size + 8 + fields.getInt(size);
    fields.putLong(size, 0);
    Recording recording = Samples.open(Arrays.copyOf(bag, end), folder);
    assertThat(Samples.digest(recording)).hasSize(5);
    assertThat(recording.notes()).singleElement().asString().contains("cut off");
  }

  /** The start of the chunk with the first frame, which also describes the streams in a bag. */
  private static int firstChunk(String name, byte[] file) {
    return switch (name.substring(name.indexOf('.'))) {
      case ".mkv" -> Samples.places(file, CLUSTER).get(0);
      case ".bag" -> Samples.places(file, "compression=").get(1);
      default -> Samples.places(file, "\0\0\0" + name.substring(0, name.indexOf('.'))).get(1) - 38;
    };
  }

  @ParameterizedTest
  @CsvSource({
    "mjpeg.mkv, 0",
    "mjpeg.mkv, 100",
    "plain.bag, 0",
    "bz2.bag, 100",
    "lz4.bag, 30",
    "zstd.mcap, 0",
    "zstd.mcap, 50",
    "lz4.mcap, 50"
  })
  void aDamagedChunkLosesOnlyItsOwnFrame(String name, int offset) throws IOException {
    byte[] file = Samples.bytes(name);
    List<String> all = Samples.digest(Samples.open(file, folder));
    int start = firstChunk(name, file) + offset;
    Arrays.fill(file, start, start + 24, (byte) 0xee);
    Recording recording = Samples.open(file, folder);
    assertThat(Samples.digest(recording)).isEqualTo(all.subList(1, 5));
    assertThat(recording.damage()).singleElement().asString().contains("is damaged between bytes");
  }

  @Test
  void aChangedSampleIsFoundByAChecksum() throws IOException {
    byte[] file = Samples.bytes("checked.mcap");
    file[Samples.places(file, "IDAT").get(4) + 20] ^= 1;
    Recording recording = Samples.open(file, folder);
    assertThat(recording.damage()).singleElement().asString().contains("checksum");
    assertThat(recording.frames(Selection.standard()).unpairedGuides()).isOne();
  }

  /** Prints what is wrong with a recording. */
  static final class Opener {
    private Opener() {}

    public static void main(String[] files) throws IOException {
      for (String file : files) {
        Recording recording = Recording.open(Path.of(file));
        System.out.println(Samples.digest(recording).size() + " " + recording.damage());
      }
    }
  }

  @Test
  void aGiantChunkIsRefusedUnderASmallHeap() throws Exception {
    List<String> command =
        new ArrayList<>(
            List.of(
                System.getProperty("java.home") + "/bin/java",
                "-Xmx24m",
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                Opener.class.getName()));
    for (String name : List.of("lz4.bag", "zstd.mcap", "mjpeg.mkv")) {
      byte[] file = Samples.bytes(name);
      int size =
          name.endsWith("bag")
              ? Samples.places(file, "size=").get(1) + 5
              : firstChunk(name, file) + (name.endsWith("mkv") ? 4 : 25);
      ByteBuffer.wrap(file).putInt(size, name.endsWith("mkv") ? 0x01707070 : 0x70707070);
      command.add(Files.write(folder.resolve(name), file).toString());
    }
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    assertThat(process.inputReader().lines().filter(line -> !line.startsWith("WARNING")))
        .hasSize(3)
        .allMatch(line -> line.startsWith("4 [") && line.contains("damaged"))
        .first()
        .asString()
        .contains("claims 1886417008 bytes");
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void framesPastFourGigabytesAreFound() throws IOException {
    long gap = 5L << 30;
    for (String name : List.of("nv12.mkv", "unchunked.mcap")) {
      byte[] file = Samples.bytes(name);
      int split = name.endsWith("mkv") ? firstChunk(name, file) : 8;
      // An element or a record that readers pass over.
      ByteBuffer filler = ByteBuffer.allocate(9);
      if (name.endsWith("mkv")) {
        filler.put((byte) 0xec).putLong(1L << 56 | gap);
      } else {
        filler.put((byte) 0x80).order(ByteOrder.LITTLE_ENDIAN).putLong(gap);
      }
      try (RandomAccessFile sparse = new RandomAccessFile(folder.resolve(name).toFile(), "rw")) {
        sparse.write(file, 0, split);
        sparse.write(filler.array());
        sparse.seek(sparse.length() + gap);
        sparse.write(file, split, file.length - split);
      }
      assertThat(Samples.digest(Recording.open(folder.resolve(name))))
          .isEqualTo(Samples.digest(Samples.open(file, folder)));
    }
  }

  @ParameterizedTest
  @Timeout(120)
  @ValueSource(
      strings = {
        "mjpeg.mkv",
        "yuy2.mkv",
        "plain.bag",
        "lz4.bag",
        "bz2.bag",
        "two.bag",
        "realsense.bag",
        "plain.mcap",
        "unchunked.mcap",
        "zstd.mcap",
        "../cases/plain.db3",
        "../cases/realsense.db3",
        "../cases/messages.mcap",
        "../cases/capture.r3d",
        "../cases/scene.sens",
        "../cases/delayed.mkv"
      })
  void mutationsGiveFramesOrAClearRefusal(String name) throws IOException {
    byte[] whole = Samples.bytes(name);
    Random random = new Random(name.hashCode());
    int refusals = 0;
    for (int round = 0; round < (name.contains("cases") ? 80 : 250); round++) {
      byte[] file = whole.clone();
      for (int change = random.nextInt(12); change >= 0; change--) {
        file[random.nextInt(random.nextBoolean() ? file.length : 900)] =
            (byte) (random.nextBoolean() ? random.nextInt(256) : -random.nextInt(2));
      }
      try (Recording recording = Samples.open(file, folder)) {
        refusals += recording.damage().size();
        Frames frames =
            recording.frames(
                name.equals("two.bag")
                    ? Selection.standard().withGuideTrack("/rear/image_raw")
                    : Selection.standard());
        for (int i = 0; i < frames.size(); i++) {
          frames.checksum(i);
          frames.read(i);
        }
      } catch (DepthFileException e) {
        assertThat(e.isBadInput()).isTrue();
        assertThat(e.getMessage()).startsWith(folder.toString()).doesNotContain("Exception");
        refusals++;
      }
    }
    assertThat(refusals).isPositive();
  }

  /** These hold many cases, of which each is tried. Only their parsers are: no video is decoded. */
  @ParameterizedTest
  @Timeout(120)
  @ValueSource(
      strings = {
        "cameras.mcap",
        "robot.mcap",
        "clocks.mcap",
        "videos.mcap",
        "h264.mkv",
        "hevc.mkv"
      })
  void mutatedMessagesGiveFramesOrAClearRefusal(String name) throws IOException {
    byte[] whole = withoutCompression(name);
    Random random = new Random(name.hashCode());
    int refusals = 0;
    System.setProperty("depthmend.ffmpeg", folder.resolve("absent").toString());
    try {
      for (int round = 0; round < 25; round++) {
        byte[] file = whole.clone();
        for (int change = whole.length / 400; change >= 0; change--) {
          file[8 + random.nextInt(file.length - 8)] =
              (byte) (random.nextBoolean() ? random.nextInt(256) : -random.nextInt(2));
        }
        try (Recording recording = Samples.open(file, folder)) {
          refusals += recording.damage().size();
          for (Track track : recording.tracks()) {
            try {
              Frames frames = recording.frames(Selection.standard().withDepthTrack(track.name()));
              frames.camera(0);
              frames.read(frames.size() - 1);
            } catch (DepthFileException e) {
              assertThat(e.getMessage()).startsWith(folder.toString()).doesNotContain("Exception");
              refusals++;
            }
          }
        }
      }
    } finally {
      System.clearProperty("depthmend.ffmpeg");
    }
    assertThat(refusals).isPositive();
  }

  /**
   * A bag's messages as MCAP's bare records, so that a change reaches them and not a chunk's
   * checksum.
   */
  private static byte[] withoutCompression(String name) throws IOException {
    byte[] file = Files.readAllBytes(Samples.CASES.resolve(name));
    if (!name.endsWith("mcap") || name.startsWith("videos")) {
      return file;
    }
    ByteBuffer records = ByteBuffer.wrap(file).order(ByteOrder.LITTLE_ENDIAN);
    int chunk = 17 + (int) records.getLong(9);
    ByteBuffer content = Zstd.expand(records.slice(chunk + 53, (int) records.getLong(chunk + 45)));
    return ByteBuffer.allocate(8 + content.limit()).put(file, 0, 8).put(content).array();
  }
}
