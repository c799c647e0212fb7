package io.github.depthmend.batch.internal.run;

import static io.github.depthmend.batch.internal.run.FrameFolders.column;
import static io.github.depthmend.batch.internal.run.FrameFolders.contents;
import static io.github.depthmend.batch.internal.run.FrameFolders.report;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.depthmend.batch.internal.record.Outcome;
import io.github.depthmend.batch.internal.record.OutputFolder;
import io.github.depthmend.batch.internal.record.ResumeRecord;
import io.github.depthmend.batch.internal.storage.LocalStorage;
import io.github.depthmend.frame.internal.text.BadInputException;
import io.github.depthmend.io.ImageFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class BatchRunTest {
  @TempDir Path root;
  private Path out;

  @BeforeEach
  void record() throws IOException {
    FrameFolders.write(root, 4);
    out = root.resolve("out");
  }

  private String run(String... more) throws IOException {
    return FrameFolders.run(FrameFolders.args(root, out, more)).toString();
  }

  private BatchRun runOn(LocalStorage storage, BatchRun.Listener listener, String... more)
      throws IOException {
    return new BatchRun(FrameFolders.flags(FrameFolders.args(root, out, more)), listener, storage);
  }

  @Test
  void aBadFrameCostsOnlyItself() throws IOException {
    Files.write(root.resolve("depth/001.png"), Arrays.copyOf(FrameFolders.depth(1), 900));
    Files.delete(root.resolve("guide/002.png"));
    assertThat(run()).isEqualTo("2 restored, 1 failed, 1 unpaired");
    assertThat(FrameFolders.results(out)).containsOnlyKeys("000.png", "003.png");
    assertThat(column(report(out), "status"))
        .containsExactly("unpaired", "restored", "failed", "restored");
    assertThat(column(report(out), "message"))
        .satisfiesExactly(
            message -> assertThat(message).contains("002.png"),
            message -> assertThat(message).contains("001.png"));
    assertThat(ImageFile.open(out.resolve("000.png")).readDepth().get(90, 40))
        .isBetween(1890f, 1910f);
  }

  @Test
  void usesConfidenceMaps() throws IOException {
    for (int seed = 0; seed < 4; seed++) {
      FrameFolders.put(root.resolve("conf/00" + seed + ".png"), FrameFolders.confidence());
    }
    run();
    assertThat(run("--confidence", root + "/conf")).isEqualTo("4 restored");
    assertThat(column(report(out), "missingShare")).allMatch(s -> Double.parseDouble(s) > 0.25);
  }

  @Test
  void writesUncertaintyAndRestoresAFrameAgainIfItsMapIsLost() throws IOException {
    run();
    Path maps = root.resolve("depth/doubt");
    assertThat(run("--uncertainty", maps.toString())).isEqualTo("4 restored");
    assertThat(FrameFolders.results(maps).keySet()).isEqualTo(FrameFolders.results(out).keySet());
    assertThat(column(report(out), "uncertainty")).contains(maps + "/002.png");
    assertThat(ImageFile.open(maps.resolve("000.png")).readDepth().get(90, 40)).isBetween(1f, 6f);
    Files.delete(maps.resolve("001.png"));
    assertThat(run("--uncertainty", maps.toString())).isEqualTo("1 restored, 3 unchanged");
    assertThat(run()).as("without the maps as inputs").isEqualTo("4 restored");
  }

  @Test
  void uncertaintyOverwritesNeitherInputsNorResults() throws IOException {
    Map<String, String> before = FrameFolders.contents(root);
    for (Path folder : List.of(out, root.resolve("depth"), root.resolve("guide/."))) {
      assertThatThrownBy(() -> run("--uncertainty", folder.toString()))
          .hasMessageContaining("is also the output folder");
    }
    assertThat(FrameFolders.contents(root)).isEqualTo(before);
  }

  @Test
  void repeatsOnlyWhatChanged() throws IOException {
    run();
    List<String> noise = column(report(out), "noise");
    Files.setLastModifiedTime(root.resolve("depth/000.png"), FileTime.fromMillis(0));
    assertThat(run("--threads", "3")).isEqualTo("0 restored, 4 unchanged");
    assertThat(column(report(out), "noise")).hasSize(4).isEqualTo(noise);

    Path guide = root.resolve("guide/001.png");
    FileTime before = Files.getLastModifiedTime(guide);
    Files.setLastModifiedTime(Files.write(guide, FrameFolders.guide(9)), before);
    Files.delete(out.resolve("002.png"));
    Files.write(out.resolve("003.png"), new byte[(int) Files.size(out.resolve("003.png"))]);
    assertThat(run()).isEqualTo("3 restored, 1 unchanged");
    assertThat(run("--smoothing", "2")).isEqualTo("4 restored");
    assertThat(run("--smoothing", "2", "--output-scale", "5")).isEqualTo("4 restored");
  }

  @Test
  void aRecordCutAtAnyByteKeepsItsWholeLines() throws IOException {
    run();
    Path path = out.resolve(".depthmend/resume.jsonl");
    List<String> lines = Files.readAllLines(path);
    ResumeRecord.Entry last;
    try (ResumeRecord record = new ResumeRecord(path)) {
      last = record.find("003.png").orElseThrow();
    }
    for (int cut = 0; cut < lines.get(1).length(); cut++) {
      Files.writeString(path, lines.get(0) + "\n" + lines.get(1).substring(0, cut));
      try (ResumeRecord record = new ResumeRecord(path)) {
        assertThat(record.find("001.png")).isEmpty();
        record.add(last);
      }
      assertThat(Files.readAllLines(path)).containsExactly(lines.get(0), lines.get(3));
    }
    assertThat(run()).isEqualTo("2 restored, 2 unchanged");
  }

  @Test
  void steadyNoiseSurvivesAStopAndAnyOrder() throws IOException {
    FrameFolders.write(root, 40);
    run();
    assertThat(Set.copyOf(column(report(out), "noise"))).hasSizeGreaterThan(20);
    run("--steady-noise");
    assertThat(Set.copyOf(column(report(out), "noise"))).hasSize(1);
    // The frames' noise is from 6 to 12.
    assertThat(report(out).get(0).get("noise").getAsDouble()).isBetween(7.0, 11.0);
    Map<String, String> undisturbed = contents(out);

    out = root.resolve("stopped");
    BatchRun[] stopped = new BatchRun[1];
    LocalStorage stopping =
        new LocalStorage() {
          @Override
          public void write(String file, byte[] content) throws IOException {
            stopped[0].stop();
            super.write(file, content);
          }
        };
    stopped[0] = runOn(stopping, new FrameFolders.Told(), "--steady-noise", "--threads", "2");
    assertThat(stopped[0].run(null).count(Outcome.Status.RESTORED)).isBetween(1, 6);
    StringBuilder backwards = new StringBuilder("depth,guide\n");
    for (int seed = 39; seed >= 0; seed--) {
      backwards.append("%03d.png,%03d.png\n".formatted(seed, seed));
    }
    Path list = Files.writeString(root.resolve("list.csv"), backwards);
    assertThat(run("--steady-noise", "--list", list.toString())).contains("unchanged");
    assertThat(contents(out)).isEqualTo(undisturbed);
  }

  @Test
  void eachFolderMayHaveItsOwnSteadyNoise() throws IOException {
    FrameFolders.writeFrame(root, "noisy/a.png", 6);
    FrameFolders.writeFrame(root, "noisy/b.png", 13);
    run("--steady-noise", "folder");
    List<Double> noise = column(report(out), "noise").stream().map(Double::valueOf).toList();
    assertThat(noise.subList(0, 4)).containsOnly(noise.get(0));
    assertThat(noise.get(4)).isEqualTo(noise.get(5)).isGreaterThan(noise.get(0));
  }

  @Test
  void computesWhileAWriteWaitsButNotWithoutBound() throws IOException {
    FrameFolders.write(root, 12);
    AtomicInteger unwritten = new AtomicInteger();
    AtomicInteger most = new AtomicInteger();
    CountDownLatch writing = new CountDownLatch(3);
    LocalStorage slow =
        new LocalStorage() {
          @Override
          public void write(String file, byte[] content) throws IOException {
            most.accumulateAndGet(unwritten.incrementAndGet(), Math::max);
            writing.countDown();
            try {
              assertThat(writing.await(20, TimeUnit.SECONDS)).isTrue();
            } catch (InterruptedException e) {
              throw new AssertionError(e);
            }
            super.write(file, content);
            unwritten.decrementAndGet();
          }
        };
    assertThat(runOn(slow, new FrameFolders.Told(), "--threads", "1").run(null))
        .hasToString("12 restored");
    assertThat(most).hasValue(3);
  }

  @Test
  void aFaultOfTheDiskEndsTheRunAndKeepsWhatIsDone() throws IOException {
    FrameFolders.write(root, 30);
    AtomicInteger writes = new AtomicInteger();
    LocalStorage filling =
        new LocalStorage() {
          @Override
          public void write(String file, byte[] content) throws IOException {
            if (writes.incrementAndGet() > 5) {
              throw new IOException("full");
            }
            super.write(file, content);
          }
        };
    assertThatThrownBy(() -> runOn(filling, new FrameFolders.Told(), "--threads", "2").run(null))
        .hasMessage("full");
    assertThat(writes.get()).isLessThan(15);
    assertThat(run()).isEqualTo("25 restored, 5 unchanged");
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aFullDiskIsNamed() {
    assertThatThrownBy(
            () -> runOn(new LocalStorage(), new FrameFolders.Told()).run(Path.of("/dev/full")))
        .hasMessageContainingAll("/dev/full cannot be written", "free space");
  }

  @Test
  void refusesAnOutputThatIsBusyOrNoFolder() throws IOException {
    try (OutputFolder busy = new OutputFolder(out.toString(), note -> {})) {
      assertThatThrownBy(this::run).hasMessageContaining("in use by another run");
      assertThat(busy.record()).doesNotExist();
    }
    assertThat(run()).isEqualTo("4 restored");
    out = out.resolve("000.png/more");
    assertThatThrownBy(this::run)
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("not a writable folder");
  }

  @Test
  void theReportReplacesNoInput() throws IOException {
    BatchRun run = runOn(new LocalStorage(), new FrameFolders.Told());
    assertThatThrownBy(() -> run.run(root.resolve("guide/000.png")))
        .hasMessageContaining("would overwrite");
    assertThat(out).doesNotExist();
  }
}
