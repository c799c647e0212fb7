package io.github.depthmend.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;

/** How a command ended. */
record Run(int status, String out, String err) {
  /** The checkout; Maven runs the tests in java/cli. */
  static final Path ROOT = Path.of("../..").toAbsolutePath().normalize();

  /** Starts a JVM with the tests' class path, in a script that {@link #shell} runs. */
  static final String JAVA =
      "\"$TEST_JAVA\" -XX:+UseSerialGC --enable-native-access=ALL-UNNAMED -cp \"$TEST_CLASSES\" ";

  /** Runs the command line in this JVM. */
  static Run of(String... args) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status =
        Main.run(Main.parser().setOut(new PrintWriter(out)).setErr(new PrintWriter(err)), args);
    return new Run(status, out.toString(), err.toString());
  }

  static Run shell(Path folder, String script) throws IOException, InterruptedException {
    Path out = Files.createTempFile("depthmend", ".out");
    Path err = Files.createTempFile("depthmend", ".err");
    // As an argument, the script would be encoded in the locale of this JVM.
    Path file = Files.writeString(Files.createTempFile("depthmend", ".sh"), script);
    ProcessBuilder builder = new ProcessBuilder("bash", "-euo", "pipefail", file.toString());
    builder.environment().put("TEST_JAVA", System.getProperty("java.home") + "/bin/java");
    builder.environment().put("TEST_CLASSES", System.getProperty("java.class.path"));
    Process process =
        builder
            .directory(folder.toFile())
            .redirectOutput(out.toFile())
            .redirectError(err.toFile())
            .start();
    try {
      assertThat(process.waitFor(5, TimeUnit.MINUTES)).as("%s ends", script).isTrue();
      return new Run(process.exitValue(), Files.readString(out), Files.readString(err));
    } finally {
      process.destroyForcibly();
      Files.delete(file);
      Files.delete(out);
      Files.delete(err);
    }
  }

  Run succeeded() {
    assertThat(status).as(err).isZero();
    return this;
  }

  /** Checks for exit status 2 and one line of plain words. */
  void refused(String... fragments) {
    assertThat(status).as(err).isEqualTo(2);
    assertThat(out).isEmpty();
    assertThat(err)
        .hasLineCount(1)
        .contains(fragments)
        .doesNotContain("Exception", "java.lang", "io.github");
  }

  JsonObject json() {
    return JsonParser.parseString(succeeded().out).getAsJsonObject();
  }
}
