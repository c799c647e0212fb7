package io.github.depthmend.cli;

import static io.github.depthmend.batch.internal.run.FrameFolders.contents;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.depthmend.batch.internal.run.FrameFolders;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@Timeout(600)
class BatchCommandTest {
  private static final int FRAMES = 150;

  @TempDir Path root;
  private final StringWriter err = new StringWriter();

  private int run(String command, String... args) {
    String[] all = Stream.concat(Stream.of(command), Stream.of(args)).toArray(String[]::new);
    return Main.run(Main.parser().setErr(new PrintWriter(err)), all);
  }

  @Test
  void writesTheBytesOfRestoreAndNamesWhatItSkips() throws IOException {
    FrameFolders.write(root, 3);
    String[] args = FrameFolders.args(root, root.resolve("out"), "--preset=fast", "--smoothing=2");
    assertThat(run("batch", args)).isZero();
    assertThat(
            run(
                "restore",
                "--depth=" + root.resolve("depth/001.png"),
                "--guide=" + root.resolve("guide/001.png"),
                "--output=" + root.resolve("alone.png"),
                "--preset=fast",
                "--smoothing=2"))
        .isZero();
    assertThat(root.resolve("out/001.png")).hasSameBinaryContentAs(root.resolve("alone.png"));

    Files.writeString(root.resolve("guide/002.png"), "not a picture");
    assertThat(run("batch", args)).isEqualTo(2);
    assertThat(err.toString()).contains("002.png is not a PNG", "2 unchanged, 1 failed");
  }

  @Test
  void takesThePaperFlagsAndAdvisesOnce() throws IOException {
    FrameFolders.write(root, 1);
    Path out = root.resolve("out");
    assertThat(run("batch", FrameFolders.args(root, out, "--alpha=0.5"))).isEqualTo(2);
    assertThat(run("batch", FrameFolders.args(root, out, "--preset=paper", "--alpha=0.5")))
        .isZero();
    assertThat(run("batch", FrameFolders.args(root, out, "--valid-range=1,2"))).isEqualTo(2);
    assertThat(err.toString()).containsOnlyOnce("Check --zero-valid");
  }

  @Test
  void killedAtRandomItEndsWithTheSameFiles() throws Exception {
    FrameFolders.write(root, FRAMES);
    assertThat(run("batch", args(root.resolve("calm")))).isZero();
    Map<String, String> undisturbed = contents(root.resolve("calm"));

    Path out = Files.createDirectory(root.resolve("out"));
    Random random = new Random(3);
    for (int kill = 0; kill < 4; kill++) {
      startUntil(out, results(out) + 1 + random.nextInt(12)).destroyForcibly().waitFor();
      Map<String, String> left = contents(out);
      left.keySet().removeIf(name -> name.startsWith("."));
      assertThat(undisturbed).containsAllEntriesOf(left);
    }
    Files.writeString(out.resolve(".depthmend-0123456789abcdef.partial"), "torn");
    assertThat(run("batch", args(out))).isZero();
    assertThat(contents(out)).isEqualTo(undisturbed);
    assertThat(FrameFolders.column(FrameFolders.report(out), "status"))
        .hasSize(FRAMES)
        .contains("unchanged", "restored");
  }

  @Test
  @DisabledOnOs(value = OS.WINDOWS, disabledReason = "Java cannot ask a process to end there")
  void askedToEndItLeavesNoTemporaryFile() throws Exception {
    FrameFolders.write(root, FRAMES);
    Path out = Files.createDirectory(root.resolve("out"));
    Process process = startUntil(out, 1);
    process.destroy();
    assertThat(process.waitFor()).isNotZero();
    assertThat(root.resolve("log")).content().contains("run the same command to continue");
    assertThat(contents(out).keySet()).noneMatch(name -> name.endsWith(".partial"));
  }

  private String[] args(Path out) {
    return FrameFolders.args(root, out, "--steady-noise", "--threads=2");
  }

  /** Starts the command in a JVM of its own, and returns when there are so many results. */
  private Process startUntil(Path out, long results) throws IOException, InterruptedException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(
        List.of("-XX:TieredStopAtLevel=1", "-cp", System.getProperty("java.class.path")));
    command.addAll(List.of(Main.class.getName(), "batch"));
    command.addAll(List.of(args(out)));
    Process process =
        new ProcessBuilder(command).redirectError(root.resolve("log").toFile()).start();
    while (process.isAlive() && results(out) < results) {
      Thread.sleep(10);
    }
    return process;
  }

  private static long results(Path out) throws IOException {
    try (Stream<Path> files = Files.list(out)) {
      return files.filter(file -> file.toString().endsWith(".png")).count();
    }
  }
}
