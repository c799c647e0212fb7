package io.github.depthmend.io.internal;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;

/** Unpacks {@link ExrWorker} and its libraries into a folder, and starts a JVM on them. */
final class ExrLauncher {
  /** Named by text, as this JVM has no LWJGL to link it against. */
  private static final String WORKER = ExrLauncher.class.getPackageName() + ".ExrWorker";

  private static final String LIBRARIES = "META-INF/depthmend-exr/";

  /** A quick start, nothing but replies on standard output, and no crash reports. */
  private static final List<String> JVM_OPTIONS =
      List.of(
          "-XX:+IgnoreUnrecognizedVMOptions",
          "-Xmx128m",
          "-XX:+UseSerialGC",
          "-XX:TieredStopAtLevel=1",
          "-XX:-UsePerfData",
          "-Xlog:disable",
          "-XX:+DisplayVMOutputToStderr",
          "-XX:+SuppressFatalErrorMessage",
          "-XX:-CreateCoredumpOnCrash",
          "--enable-native-access=ALL-UNNAMED",
          "-Dorg.lwjgl.system.SharedLibraryExtractPath=.",
          "-Djava.io.tmpdir=.");

  private ExrLauncher() {}

  static Process start(Path folder) throws IOException {
    List<String> classPath = new ArrayList<>(List.of("."));
    for (String library : List.of("lwjgl", "lwjgl-tinyexr")) {
      for (String jar : List.of(library + ".jar", library + "-natives-" + platform() + ".jar")) {
        // The loader, unlike the class, also looks in the module that carries them.
        InputStream content =
            ExrLauncher.class.getClassLoader().getResourceAsStream(LIBRARIES + jar);
        if (content == null) {
          throw new IOException(
              jar.contains("natives")
                  ? "there is no " + jar + " for this platform"
                  : "the dependency depthmend-exr is left out");
        }
        unpack(content, folder.resolve(jar));
        classPath.add(jar);
      }
    }
    unpack(
        Objects.requireNonNull(ExrLauncher.class.getResourceAsStream("ExrWorker.class")),
        folder.resolve(WORKER.replace('.', '/') + ".class"));
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(JVM_OPTIONS);
    command.addAll(List.of("-cp", String.join(File.pathSeparator, classPath), WORKER));
    ProcessBuilder builder = new ProcessBuilder(command).directory(folder.toFile());
    // These are meant for the application: an agent or debugger would get in the way.
    for (String variable : List.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS")) {
      builder.environment().remove(variable);
    }
    return builder.redirectError(ProcessBuilder.Redirect.DISCARD).start();
  }

  private static String platform() {
    String system = System.getProperty("os.name").toLowerCase(Locale.ROOT).replaceAll("\\W.*", "");
    String processor = System.getProperty("os.arch");
    return (system.equals("mac") ? "macos" : system)
        + switch (processor) {
          case "amd64", "x86_64" -> "";
          case "aarch64" -> "-arm64";
          default -> "-" + processor;
        };
  }

  private static void unpack(InputStream content, Path target) throws IOException {
    try (content) {
      Files.createDirectories(target.getParent());
      Files.copy(content, target);
    }
  }

  /** Deletes what it can: Windows keeps a running process's files. */
  static void delete(Path folder) {
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
        Files.deleteIfExists(file);
      }
    } catch (IOException | UncheckedIOException goneOrInUse) {
      // Tried again when the process ends.
    }
  }
}
