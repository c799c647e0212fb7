package io.github.depthmend.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.fail;

import io.github.depthmend.batch.internal.run.FrameFolders;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/**
 * Follows the README from top to bottom in an empty folder. There ./depthmend starts the classes
 * under test, since the real launcher would rebuild them; tests/packaging covers that one.
 */
@DisabledOnOs(OS.WINDOWS)
class ReadmeTest {
  private static final Pattern BLOCK = Pattern.compile("(?ms)^ *```(\\w*)\n(.*?)^ *```$");
  private static final Pattern LINK = Pattern.compile("]\\(([^):#]+)[)#]");
  private static final Pattern INSTALL = Pattern.compile("(?m)^ *(.*\\bmvn .*\\binstall\\b.*)$");

  /** Wraps a sample that is only statements. */
  private static final String PROGRAM =
      """
      import io.github.depthmend.*;
      import io.github.depthmend.io.*;
      import java.io.File;
      import java.nio.file.Path;
      import javax.imageio.ImageIO;

      class Sample {
        public static void main(String[] args) throws Exception {
      %s
        }
      }
      """;

  @TempDir Path folder;

  private static String text(String file) throws IOException {
    return Files.readString(Run.ROOT.resolve(file));
  }

  @Test
  void everySampleWorks() throws Exception {
    Path launcher = folder.resolve("depthmend");
    Files.writeString(launcher, "#!/bin/sh\nexec " + Run.JAVA + Main.class.getName() + " \"$@\"\n");
    Files.setPosixFilePermissions(launcher, PosixFilePermissions.fromString("rwx------"));

    Files.copy(FrameFolders.RECORDINGS.resolve("azure.mkv"), folder.resolve("take.mkv"));
    List<MatchResult> blocks = BLOCK.matcher(text("README.md")).results().toList();
    assertThat(blocks).extracting(block -> block.group(1)).contains("sh", "java");
    for (MatchResult block : blocks) {
      switch (block.group(1)) {
        case "sh", "bash" -> runCommands(block.group(2));
        case "java" -> runJava(block.group(2));
        case "xml" -> checkDependencies(block.group(2));
        case "text" -> {}
        default ->
            fail("Mark this block as sh, java, xml, or text if it is output: " + block.group());
      }
    }
  }

  @Test
  void noSampleHidesInAnIndentedBlock() throws IOException {
    assertThat(BLOCK.matcher(text("README.md")).replaceAll("")).doesNotContainPattern("\n\n {4}");
  }

  @Test
  void everyLinkLeadsToAFile() throws IOException {
    assertThat(LINK.matcher(text("README.md")).results().map(link -> link.group(1)))
        .isNotEmpty()
        .allSatisfy(file -> assertThat(Run.ROOT.resolve(file)).exists());
  }

  /** Commands that build or test the checkout cannot run inside its tests, so CI must run them. */
  private void runCommands(String block) throws Exception {
    StringBuilder script = new StringBuilder("set -x\n");
    for (String line : block.replace("\\\n", " ").lines().toList()) {
      String command = line.replaceFirst("(^|\\s)#.*", "").strip();
      if (command.matches("(\\.?ci|tests)/.*")) {
        checkCiRuns(command);
      } else if (command.startsWith("mvn ")) {
        checkInstallCommand(line.strip());
      } else {
        script.append(line).append('\n');
      }
    }
    Run.shell(folder, script.toString()).succeeded();
  }

  private static void checkCiRuns(String command) throws IOException {
    String steps = ".ci/run\n" + text(".ci/run").replaceAll("(?m)^ *#.*", "");
    assertThat(steps).as("what CI runs").containsPattern(Pattern.quote(command) + "\\s");
  }

  /** The fresh-clone test runs the README's first line with "mvn install", and no other. */
  private static void checkInstallCommand(String command) throws IOException {
    checkCiRuns("tests/packaging/run");
    assertThat(text("tests/packaging/test_fresh_clone.py")).contains("README.md");
    assertThat(INSTALL.matcher(text("README.md")).results().findFirst().map(line -> line.group(1)))
        .hasValue(command);
  }

  private void runJava(String sample) throws Exception {
    boolean whole = sample.contains("static void main(");
    Files.writeString(folder.resolve("Sample.java"), whole ? sample : PROGRAM.formatted(sample));
    Run.shell(folder, Run.JAVA + "-XX:TieredStopAtLevel=1 Sample.java").succeeded();
  }

  private static void checkDependencies(String xml) throws IOException {
    StringBuilder poms = new StringBuilder();
    for (String module : elements(text("pom.xml"), "module")) {
      poms.append(text(module + "/pom.xml").replaceAll("(?s)<dependencies>.*", ""));
    }
    for (String element : List.of("groupId", "artifactId", "version")) {
      assertThat(elements(xml, element))
          .isNotEmpty()
          .isSubsetOf(elements(poms.toString(), element));
    }
  }

  private static List<String> elements(String xml, String name) {
    return Pattern.compile("<" + name + ">(.*?)<")
        .matcher(xml)
        .results()
        .map(m -> m.group(1))
        .toList();
  }
}
