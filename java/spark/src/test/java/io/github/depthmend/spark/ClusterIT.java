package io.github.depthmend.spark;

import static io.github.depthmend.batch.internal.run.FrameFolders.column;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import io.github.depthmend.batch.internal.run.FrameFolders;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Submits the packaged jar, which is all that the executors have of this project. */
@DisabledOnOs(value = OS.WINDOWS, disabledReason = "submit-local is a shell script")
class ClusterIT {
  @TempDir Path root;

  @Test
  void executorsWriteTheBytesOfBatch() throws Exception {
    FrameFolders.write(root, 20);
    Files.write(root.resolve("depth/005.png"), Arrays.copyOf(FrameFolders.depth(5), 900));
    // Their readers are other libraries, which must work from inside the jar.
    convert("depth/007.png", "tif");
    convert("guide/008.png", "jpg");
    FrameFolders.run(FrameFolders.args(root, root.resolve("batch"), "--steady-noise"));

    List<String> command = new ArrayList<>();
    command.addAll(List.of(Path.of("submit-local").toAbsolutePath().toString(), "home"));
    // Relative paths, which mean nothing in an executor's own folder.
    command.addAll(List.of(FrameFolders.args(".", "out", "--steady-noise")));
    Path log = root.resolve("log");
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(root.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile());
    // The executors inherit this. They live too briefly to repay the optimising compiler.
    builder.environment().put("JAVA_TOOL_OPTIONS", "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC");
    Process job = builder.start();
    try {
      assertThat(job.waitFor(8, TimeUnit.MINUTES)).as(Files.readString(log)).isTrue();
    } finally {
      job.descendants().forEach(ProcessHandle::destroyForcibly);
      job.destroyForcibly();
    }

    assertThat(log).content().contains("19 restored, 1 failed", "005.png");
    assertThat(job.exitValue()).isEqualTo(2);
    Path out = root.resolve("out");
    assertThat(FrameFolders.results(out)).isEqualTo(FrameFolders.results(root.resolve("batch")));
    List<JsonObject> restored =
        FrameFolders.report(out).stream().filter(line -> line.has("backend")).toList();
    assertThat(column(restored, "backend")).hasSize(19).containsOnly("native");
    assertThat(column(restored, "executor")).isSubsetOf("0", "1");
    assertThat(out.resolve("depthmend-report/part-00006.jsonl")).as("three tasks a core").exists();
    assertThat(column(restored, "threads")).containsOnly("1");
  }

  private void convert(String png, String format) throws IOException {
    File target = root.resolve(png.replace("png", format)).toFile();
    assertThat(ImageIO.write(ImageIO.read(root.resolve(png).toFile()), format, target)).isTrue();
    Files.delete(root.resolve(png));
  }
}
