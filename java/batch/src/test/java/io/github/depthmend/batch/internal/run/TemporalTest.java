package io.github.depthmend.batch.internal.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.depthmend.Camera;
import io.github.depthmend.DepthMap;
import io.github.depthmend.DepthStream;
import io.github.depthmend.Options;
import io.github.depthmend.Preset;
import io.github.depthmend.Rig;
import io.github.depthmend.batch.internal.record.Outcome;
import io.github.depthmend.batch.internal.workers.Clip;
import io.github.depthmend.io.Calibration;
import io.github.depthmend.io.ImageFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TemporalTest {
  @TempDir Path root;

  private String run(String output, String... more) throws IOException {
    String[] flags =
        Stream.concat(Stream.of("--temporal", "--preset=fast"), Stream.of(more))
            .toArray(String[]::new);
    return FrameFolders.run(FrameFolders.args(root, root.resolve(output), flags)).toString();
  }

  /** The step stays, and only the noise changes. */
  private void writeStill(String pattern, int frames) throws IOException {
    for (int i = 0; i < frames; i++) {
      FrameFolders.writeFrame(root, pattern.formatted(i), 28 * i);
    }
  }

  @Test
  void eachFolderIsAStreamInNaturalOrder() throws IOException {
    writeStill("a/f%d.png", 12);
    writeStill("b/f%d.png", 2);
    assertThat(run("out", "--format=npy")).isEqualTo("14 restored");
    try (DepthStream stream = DepthStream.create(Options.of(Preset.FAST))) {
      for (int i = 0; i < 12; i++) {
        DepthMap expected =
            stream
                .restore(
                    ImageFile.of("d", FrameFolders.depth(28 * i)).readDepth(),
                    ImageFile.of("g", FrameFolders.guide(0)).readGuide())
                .depth();
        assertThat(ImageFile.open(root.resolve("out/a/f" + i + ".npy")).readDepth().toFloatArray())
            .isEqualTo(expected.toFloatArray());
      }
    }
    assertThat(root.resolve("out/b/f1.npy")).hasSameBinaryContentAs(root.resolve("out/a/f1.npy"));
  }

  @Test
  void aStoppedRunEndsWithTheSameBytes() throws IOException {
    writeStill("%d.png", Clip.LENGTH + 9);
    Files.writeString(root.resolve("depth/7.png"), "damaged");
    assertThat(run("calm", "--threads=1")).isEqualTo("128 restored, 1 failed");
    BatchRun[] run = new BatchRun[1];
    BatchRun.Listener stopping =
        new FrameFolders.Told() {
          @Override
          public void progress(int unchanged, int tried, int total) {
            if (tried == 10) {
              run[0].stop();
            }
          }
        };
    run[0] =
        new BatchRun(
            FrameFolders.flags(
                FrameFolders.args(root, root.resolve("out"), "--temporal", "--preset=fast")),
            stopping);
    assertThat(run[0].run(null).count(Outcome.Status.RESTORED)).isBetween(9, 20);
    assertThat(run("out", "--threads=3")).contains("unchanged");
    assertThat(FrameFolders.results(root.resolve("out")))
        .isEqualTo(FrameFolders.results(root.resolve("calm")));
  }

  @Test
  void aChangedFrameIsRestoredAgainWithThoseAfterIt() throws IOException {
    writeStill("%d.png", 6);
    run("out");
    FrameFolders.writeFrame(root, "4.png", 280);
    assertThat(run("out")).isEqualTo("2 restored, 4 unchanged");
    assertThat(FrameFolders.run(FrameFolders.args(root, root.resolve("out"), "--preset=fast")))
        .hasToString("6 restored");
  }

  @Test
  void posesAreFoundByTheTimeInEachName() throws IOException {
    writeStill("1305031102.%d.png", 3);
    Path camera =
        Files.writeString(
            root.resolve("camera.json"),
            Calibration.toJson(Rig.aligned(Camera.pinhole(96, 72, 80, 80, 47.5, 35.5))));
    Path poses = root.resolve("poses.txt");
    String[] flags = {"--poses=" + poses, "--calibration=" + camera, "--input-scale=1000"};
    Files.writeString(poses, "1305031102.0 0 0 0 0 0 0 1\n1305031102.2 0 0 0 0 0 0 1\n");
    assertThat(run("still", flags)).isEqualTo("3 restored");
    // By these the camera has moved so far that nothing is carried over.
    Files.writeString(poses, "1305031102.0 0 0 0 0 0 0 1\n1305031102.2 90 0 0 0 0 0 1\n");
    run("moved", flags);
    assertThat(root.resolve("moved/1305031102.0.png"))
        .hasSameBinaryContentAs(root.resolve("still/1305031102.0.png"));
    assertThat(
            Files.mismatch(
                root.resolve("moved/1305031102.2.png"), root.resolve("still/1305031102.2.png")))
        .isPositive();
    assertThat(run("still", flags)).isEqualTo("2 restored, 1 unchanged");
    assertThatThrownBy(() -> run("out", flags[0])).hasMessageContaining("add --calibration");
  }
}
