package io.github.depthmend.cli;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.RandomAccessFile;
import java.nio.file.Files;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** What depends on the process's surroundings: memory, fonts, the terminal, the native library. */
@EnabledOnOs(OS.LINUX)
class MachineTest extends Workspace {
  private static final String NO_LIBRARY = "-Ddepthmend.native.library=absent.so";

  @Test
  void refusesAFrameTooLargeForMemoryFromItsHeaders() throws Exception {
    try (RandomAccessFile sparse = new RandomAccessFile(folder.resolve("big.pgm").toFile(), "rw")) {
      sparse.write("P5 3072 2304 255\n".getBytes(US_ASCII));
      sparse.setLength(sparse.length() + 3072 * 2304);
    }
    String restore = "restore --depth truth.png --guide big.pgm --output o.npy";
    fork("-Xmx32m", restore).refused("needs about", "MiB", "DEPTHMEND_JAVA_OPTS");
    fork("-Xmx100m", restore + " --point-cloud c.ply --intrinsics 1,1,0,0")
        .refused("need at least 176 MiB");
    assertThat(folder.resolve("o.npy")).doesNotExist();
  }

  @Test
  void drawsThePreviewWithoutFontsInAnyLocale() throws Exception {
    String surroundings =
        "-verbose:class -Duser.language=ar -Duser.country=EG -Djava.io.tmpdir=absent";
    Run run = fork(surroundings, FRAME + "--output o.png --preview forked.png").succeeded();
    assertThat(run.out()).contains("StrokeFont").doesNotContain("FontManager");
    assertThat(run.err()).contains("48 x 36 to 96 x 72").doesNotContain("\r");
    run(FRAME + "--output ~/o.png --preview ~/p.png").succeeded();
    assertThat(folder.resolve("forked.png")).hasSameBinaryContentAs(folder.resolve("p.png"));
  }

  @Test
  void takesNamesWithSpacesAndOutsideAscii() throws Exception {
    String restore = "restore --depth '@höhe 1.PNG' --guide color.png --output '深度 2.npy'";
    Run.shell(
            folder,
            "export LC_ALL=C.UTF-8; mv depth.png '@höhe 1.PNG'; %s --report r.json; ls '深度 2.npy'"
                .formatted(script("", restore)))
        .succeeded();
    assertThat(json("r.json").get("output").getAsString()).isEqualTo("深度 2.npy");
  }

  @Test
  void showsProgressOnATerminal() throws Exception {
    Files.writeString(folder.resolve("job"), script("", FRAME + "--output o.png > results"));
    Run run = Run.shell(folder, "TERM=xterm script -qec 'bash job' /dev/null").succeeded();
    assertThat(run.out())
        .containsPattern("\rRestoring \\[[#-]+] +\\d+%")
        .contains(" \rdepthmend: Restored");
    assertThat(folder.resolve("results")).isEmptyFile();
  }

  @Test
  void saysWhyTheNativeLibraryDidNotLoad() throws Exception {
    assertThat(fork(NO_LIBRARY, "info").succeeded().out())
        .containsPattern("Back end +java")
        .containsPattern("Cause .*absent.so");
    String restore = FRAME + "--output o.png --preset paper --iterations 1";
    Run byName = fork(NO_LIBRARY, restore + " --backend native");
    assertThat(byName.status()).isEqualTo(1);
    assertThat(byName.err()).hasLineCount(1).contains("absent.so");
    assertThat(folder.resolve("o.png")).doesNotExist();
    assertThat(fork(NO_LIBRARY, restore).succeeded().err())
        .hasLineCount(2)
        .containsPattern("^depthmend: .*Java back end.*absent.so");
  }

  @Test
  void aFullDiskFailsTheCommandAndKeepsOldFiles() throws Exception {
    Files.writeString(folder.resolve("old.png"), "an earlier result");
    Run run = run(FRAME + "--output ~/old.png --report /dev/full");
    assertThat(run.status()).isEqualTo(1);
    assertThat(run.err()).hasLineCount(1).contains("disk is full");
    assertThat(folder.resolve("old.png")).hasContent("an earlier result");
    assertThat(fork("", "eval --result truth.png --truth truth.png > /dev/full").status())
        .isEqualTo(1);
  }
}
