package io.github.depthmend.batch.internal.run;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import io.github.depthmend.batch.internal.flags.BatchRequest;
import io.github.depthmend.batch.internal.record.ResumeRecord;
import io.github.depthmend.batch.internal.storage.Checksums;
import io.github.depthmend.batch.internal.storage.LocalStorage;
import io.github.depthmend.frame.internal.flags.SideFiles;
import io.github.depthmend.frame.internal.steps.FrameSteps;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Users keep these files across upgrades, so version 1 may gain fields but never lose one. */
class StoredFormatsTest {
  @TempDir Path root;

  @Test
  void readsVersionOneAndPassesOverTheRest() throws IOException {
    Path path = root.resolve("resume.jsonl");
    String line =
        "{'formatVersion':1,'name':'a.png','options':'9:e3069283','inputs':'1:00000001 1:00000002',"
            + "'output':'1:00000003','details':{'width':4},'addedLater':true}\n";
    String later = line.replace(":1,", ":2,").replace("a.png", "b.png");
    Files.writeString(path, ("\0\0\n[]\n{'name':[]}\n" + line + later).replace('\'', '"'));
    try (ResumeRecord record = new ResumeRecord(path)) {
      assertThat(record.find("a.png").orElseThrow().options())
          .isEqualTo(Checksums.of("123456789".getBytes(UTF_8)));
      assertThat(record.find("b.png")).isEmpty();
    }
  }

  @Test
  void writesVersionOne() throws IOException {
    FrameFolders.write(root, 1);
    Path out = root.resolve("out");
    FrameFolders.run(FrameFolders.args(root, out));

    JsonObject record =
        JsonParser.parseString(Files.readString(out.resolve(".depthmend/resume.jsonl")))
            .getAsJsonObject();
    assertThat(record.get("formatVersion").getAsInt()).isOne();
    assertThat(record.get("name").getAsString()).isEqualTo("000.png");
    assertThat(record.get("inputs").getAsString())
        .isEqualTo(Checksums.of(FrameFolders.depth(0)) + " " + Checksums.of(FrameFolders.guide(0)));
    assertThat(record.get("output").getAsString())
        .isEqualTo(Checksums.of(Files.readAllBytes(out.resolve("000.png"))));

    JsonObject report = FrameFolders.report(out).get(0);
    assertThat(report.get("formatVersion").getAsInt()).isOne();
    assertThat(report.keySet())
        .contains("status", "depth", "guide", "confidence", "output", "message")
        .contains("backend", "instructionSet", "threads", "iterations", "solveSeconds");
  }

  @Test
  void eachOptionThatShapesAResultHasItsOwnChecksum() {
    assertThat(
            Stream.of(
                    "--preset=accurate",
                    "--preset=fast",
                    "--preset=paper",
                    "--preset=paper --alpha=0.5",
                    "--preset=paper --fixed-bandwidth",
                    "--noise=3",
                    "--noise-model=constant",
                    "--smoothing=2",
                    "--max-fill-distance=4",
                    "--max-uncertainty=4",
                    "--iterations=2",
                    "--solver-tolerance=0.001",
                    "--backend=java",
                    "--disparity",
                    "--missing=2047",
                    "--zero-valid",
                    "--input-scale=1000",
                    "--output-scale=1000",
                    "--orientation=6",
                    "--encoding=sun3d",
                    "--raw=4x3",
                    "--fill-outside",
                    "--correct-shift",
                    "--keep=trusted",
                    "--undistort",
                    "--fix-pose=invert",
                    "--preset=paper --solver=fused",
                    "--little-endian-pgm")
                .map(StoredFormatsTest::checksum))
        .doesNotHaveDuplicates();
    assertThat(checksum("--threads=5")).isEqualTo(checksum("--preset=accurate"));
  }

  @Test
  void theFirstReleasesRecordsStillMatchTheirOptions() {
    assertThat(checksum("--preset=accurate")).isEqualTo("805:acd50fbd");
  }

  private static String checksum(String flags) {
    try {
      FrameSteps steps =
          new BatchRequest(
                  FrameFolders.flags(("--output=out " + flags).split(" ", -1)),
                  new SideFiles(),
                  new LocalStorage())
              .steps();
      return Checksums.of(steps.describe(steps.options()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
