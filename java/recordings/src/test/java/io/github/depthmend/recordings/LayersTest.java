package io.github.depthmend.recordings;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * A package imports only from those before it. The API, in the root package, comes after the
 * pairing.
 */
class LayersTest {
  private static final Path SOURCES = Path.of("src/main/java/io/github/depthmend/recordings");
  private static final List<String> ORDER =
      List.of(
          "bytes",
          "pictures",
          "contents",
          "containers",
          "messages",
          "recorders",
          "pairing",
          "recordings",
          "output");
  private static final Pattern IMPORT =
      Pattern.compile("import io\\.github\\.depthmend\\.[a-z.]*?([a-z]+)\\.[A-Z]");

  @Test
  void importsGoOneWay() throws IOException {
    try (Stream<Path> files = Files.walk(SOURCES)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        int own = ORDER.indexOf(file.getParent().getFileName().toString());
        assertThat(own).as("the place of %s", file).isNotNegative();
        assertThat(IMPORT.matcher(Files.readString(file)).results().map(found -> found.group(1)))
            .as("the imports of %s", file)
            .allMatch(name -> ORDER.indexOf(name) <= own);
      }
    }
  }
}
