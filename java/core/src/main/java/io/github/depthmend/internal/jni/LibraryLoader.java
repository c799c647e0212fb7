package io.github.depthmend.internal.jni;

import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.stream.Stream;
import org.bytedeco.javacpp.Loader;
import org.bytedeco.javacpp.Pointer;
import org.jspecify.annotations.Nullable;

/**
 * Loads the JNI library from its jar, through a private copy that is deleted at once. With no cache
 * there is nothing to go stale, or for processes and class loaders to contend for. JavaCPP's loader
 * has one, gives up on a folder that cannot be executed from, and hides the cause of a failure.
 */
final class LibraryLoader {
  private static final String LIBRARY_PROPERTY = "depthmend.native.library";
  private static final String FOLDER_PROPERTY = "depthmend.native.dir";
  private static final String LIBRARY = System.mapLibraryName("jnidepthmend");

  /** Beside the library in a Linux host build; the release builds have it linked in. */
  private static final String OPENMP_RUNTIME = "libgomp.so.1";

  private LibraryLoader() {}

  static void load() throws LoadFailure {
    if (!Objects.equals(Loader.class.getClassLoader(), LibraryLoader.class.getClassLoader())) {
      throw new LoadFailure(
          "JavaCPP is in another class loader than depthmend, and a JNI library can serve only"
              + " one. Put their jars in the same place.");
    }
    String override = System.getProperty(LIBRARY_PROPERTY);
    if (override != null) {
      loadOverride(override);
      return;
    }
    String platform = Loader.getPlatform();
    URL library = resource(platform, LIBRARY);
    if (library == null) {
      throw new LoadFailure(
          "No native jar for "
              + platform
              + " is on the class path or module path. Depend on"
              + " io.github.depthmend:depthmend-platform, or, if that lacks this platform, build"
              + " depthmend on this machine with \"mvn install\".");
    }
    loadFromFirstUsableFolder(library, resource(platform, OPENMP_RUNTIME));
  }

  private static void loadOverride(String file) throws LoadFailure {
    try {
      link(new File(file).getAbsolutePath());
    } catch (UnsatisfiedLinkError e) {
      throw new LoadFailure(e.getMessage() + ". Correct or remove -D" + LIBRARY_PROPERTY + ".");
    }
  }

  private static void loadFromFirstUsableFolder(URL library, @Nullable URL runtime)
      throws LoadFailure {
    List<String> refusals = new ArrayList<>();
    String firstError = null;
    for (String parent : candidateFolders()) {
      try (ScratchFolder folder = new ScratchFolder(Path.of(parent))) {
        if (runtime != null) {
          folder.add(runtime, OPENMP_RUNTIME);
        }
        Path file = folder.add(library, LIBRARY);
        // The system's own words for this differ by language, and from one C library to another.
        if (file.toFile().setExecutable(true) && !Files.isExecutable(file)) {
          refusals.add("%s cannot be executed from, as on a noexec mount".formatted(parent));
          continue;
        }
        link(file.toString());
        return;
      } catch (IOException | InvalidPathException e) {
        refusals.add("%s cannot be written to (%s)".formatted(parent, e));
      } catch (UnsatisfiedLinkError e) {
        // A security policy may forbid this folder alone.
        firstError = firstError == null ? String.valueOf(e.getMessage()) : firstError;
      }
    }
    if (firstError != null) {
      throw new LoadFailure("The system refused it: " + firstError + ". " + adviceFor(firstError));
    }
    throw new LoadFailure(
        ("There is nowhere to unpack it: %s. Name a writable folder that allows execution with"
                + " -D%s=FOLDER.")
            .formatted(String.join("; ", refusals), FOLDER_PROPERTY));
  }

  private static List<String> candidateFolders() {
    String chosen = System.getProperty(FOLDER_PROPERTY);
    if (chosen != null) {
      return List.of(chosen);
    }
    return Stream.of(
            System.getProperty("java.io.tmpdir"),
            System.getProperty("org.bytedeco.javacpp.cachedir"),
            System.getenv("XDG_RUNTIME_DIR"),
            System.getProperty("user.home"),
            "/tmp",
            "/var/tmp",
            "/dev/shm")
        .filter(Objects::nonNull)
        .distinct()
        .toList();
  }

  private static @Nullable URL resource(String platform, String name) {
    String path = "/io/github/depthmend/internal/jni/" + platform + "/" + name;
    ClassLoader loader = LibraryLoader.class.getClassLoader();
    // Unlike the class, its loader also looks in other modules.
    return loader == null
        ? LibraryLoader.class.getResource(path)
        : loader.getResource(path.substring(1));
  }

  /**
   * With one of these variables, OpenMP pins the thread that loads it, and so every thread which
   * that one starts later. A thread that ends at once can bear it.
   */
  private static void link(String file) {
    if (Stream.of("OMP_PROC_BIND", "OMP_PLACES", "GOMP_CPU_AFFINITY")
        .allMatch(name -> System.getenv(name) == null)) {
      linkHere(file);
      return;
    }
    try {
      CompletableFuture.runAsync(() -> linkHere(file), task -> new Thread(task).start()).join();
    } catch (CompletionException e) {
      if (e.getCause() instanceof UnsatisfiedLinkError refusal) {
        throw refusal;
      }
      throw e;
    }
  }

  @SuppressWarnings("LockOnNonEnclosingClassLiteral")
  private static void linkHere(String file) {
    // The library calls into JavaCPP as it loads. Initialising JavaCPP first, and taking the lock
    // that its loader takes, avoids a deadlock with a thread that is loading another binding.
    Pointer.maxBytes();
    synchronized (Loader.class) {
      System.load(file);
    }
  }

  private static String adviceFor(String cause) {
    String rebuild = "build depthmend on this machine with \"mvn install\".";
    if (cause.contains("GLIBC_")) {
      return "It needs a newer glibc: upgrade the system, or " + rebuild;
    }
    if (cause.contains(OPENMP_RUNTIME)) {
      return "This process has an older libgomp: load depthmend first, or use the release jars.";
    }
    if (Files.exists(Path.of("/etc/alpine-release"))) {
      return "It needs glibc, and this system has musl: use another image, or " + rebuild;
    }
    return "Download the native jar again, name another folder with -D%s, or %s"
        .formatted(FOLDER_PROPERTY, rebuild);
  }
}
