package io.github.depthmend.io;

import static io.github.depthmend.io.Images.latin1;
import static io.github.depthmend.io.Images.list;
import static io.github.depthmend.io.Images.refusal;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@DisabledOnOs(value = OS.WINDOWS, disabledReason = "needs links, permissions and devices")
class OutputFilesTest {
  private static final byte[] NEW = latin1("new");

  @TempDir Path folder;

  @Test
  void makesFoldersAndLeavesOnlyTheFile() throws IOException {
    Path file = folder.resolve("a b/c/" + "long".repeat(62) + ".png");
    OutputFiles.write(file, NEW);
    assertThat(file).hasContent("new");
    assertThat(list(file.getParent(), ".*")).containsExactly(file);
  }

  @Test
  void replacesWhatALinkLeadsToAndKeepsItsPermissions() throws IOException {
    Path file = Files.writeString(folder.resolve("file"), "old and longer");
    Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-------"));
    Path link = Files.createSymbolicLink(folder.resolve("link"), Path.of("file"));
    OutputFiles.write(link, NEW);
    assertThat(link).isSymbolicLink();
    assertThat(file).hasContent("new");
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
        .isEqualTo("rw-------");
  }

  @Test
  void refusesAFolderAndAPathThroughAFile() throws IOException {
    Path file = Files.writeString(folder.resolve("file"), "old");
    assertThat(refusal(() -> OutputFiles.write(folder, NEW))).contains("is a folder");
    assertThat(refusal(() -> OutputFiles.write(file.resolve("a/b.png"), NEW)))
        .contains("file is not a folder");
  }

  @Test
  void refusesAnUnwritableFolder() throws IOException {
    Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("r-x------"));
    assumeFalse(Files.isWritable(folder), "root may write anywhere");
    assertThat(refusal(() -> OutputFiles.write(folder.resolve("a.png"), NEW)))
        .contains("not a writable folder");
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aFullDiskAtOneFileLeavesAllAsTheyWere() throws IOException {
    Path old = Files.writeString(folder.resolve("old"), "old");
    Map<Path, byte[]> files =
        Map.of(
            old,
            NEW,
            folder.resolve("new/a"),
            NEW,
            folder.resolve("new/b/c"),
            NEW,
            Path.of("/dev/full"),
            NEW);
    DepthFileException failure =
        assertThrows(DepthFileException.class, () -> OutputFiles.writeAll(files));
    assertThat(failure).hasMessageContaining("disk is full");
    assertThat(failure.isBadInput()).isFalse();
    assertThat(old).hasContent("old");
    assertThat(list(folder, ".*")).containsExactly(old);
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void appendsToADescriptorThatLeadsToALog() throws IOException {
    Path log = folder.resolve("log");
    try (OutputStream open = Files.newOutputStream(log)) {
      open.write(latin1("old "));
      for (Path descriptor : list(Path.of("/proc/self/fd"), ".*")) {
        if (OutputFiles.isSameFile(descriptor, log)) {
          OutputFiles.write(descriptor, NEW);
        }
      }
    }
    assertThat(log).hasContent("old new");
  }

  @Test
  void knowsAnInputUnderEveryName() throws IOException {
    Path input = Files.writeString(folder.resolve("in.png"), "old");
    Path here = Files.createSymbolicLink(folder.resolve("here"), folder);
    for (Path alias :
        List.of(
            input,
            here.resolve("in.png"),
            folder.resolve("absent/../in.png"),
            Files.createLink(folder.resolve("hard"), input),
            Files.createSymbolicLink(folder.resolve("soft"), input))) {
      assertThat(refusal(() -> OutputFiles.requireDistinct(alias, List.of(input))))
          .contains("would overwrite the input");
    }
    assertThat(OutputFiles.isSameFile(here.resolve("a/b"), folder.resolve("a/b"))).isTrue();
    Path dangling = Files.createSymbolicLink(folder.resolve("dangling"), here.resolve("later"));
    assertThat(OutputFiles.isSameFile(dangling, folder.resolve("later"))).isTrue();
    assertThat(OutputFiles.isSameFile(input, Files.copy(input, folder.resolve("copy")))).isFalse();
  }

  @Test
  void aLoopOfLinksEnds() throws IOException {
    Path loop = Files.createSymbolicLink(folder.resolve("loop"), Path.of("loop/inner"));
    assertThat(OutputFiles.isSameFile(loop, folder)).isFalse();
    assertThat(refusal(() -> OutputFiles.write(loop, NEW))).contains("loop of links");
    Path self = Files.createSymbolicLink(folder.resolve("self"), Path.of("self"));
    assertThat(refusal(() -> OutputFiles.write(self, NEW))).contains("loop of links");
  }

  @Test
  void deletesOnlyItsOwnLeftovers() throws IOException {
    Path kept = Files.writeString(folder.resolve("mine.partial"), "old");
    new PartialFile(folder.resolve("out.png")).write(out -> out.write(NEW));
    assertThat(list(folder, ".*")).hasSize(2);
    OutputFiles.deleteLeftovers(folder);
    assertThat(list(folder, ".*")).containsExactly(kept);
  }
}
