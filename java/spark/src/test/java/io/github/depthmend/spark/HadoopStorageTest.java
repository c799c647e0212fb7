package io.github.depthmend.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.depthmend.batch.internal.run.FrameFolders;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HadoopStorageTest {
  /** The local disk behind a host's name and a default port, as HDFS is. It opens no connection. */
  public static final class ServedFileSystem extends RawLocalFileSystem {
    private URI uri;

    @Override
    public void initialize(URI name, Configuration configuration) throws IOException {
      super.initialize(name, configuration);
      uri = URI.create("served://" + name.getAuthority());
    }

    @Override
    public URI getUri() {
      return uri == null ? super.getUri() : uri;
    }

    @Override
    protected int getDefaultPort() {
      return 8020;
    }
  }

  @TempDir Path root;

  private static HadoopStorage storage() {
    Configuration configuration = new Configuration();
    configuration.set("fs.flaky.impl", FlakyFileSystem.class.getName());
    configuration.set("fs.served.impl", ServedFileSystem.class.getName());
    return new HadoopStorage(configuration);
  }

  @ParameterizedTest
  @ValueSource(strings = {"localhost", "127.0.0.1", "127.0.0.1:8020", "LOCALHOST:8020"})
  void anInputFolderIsKnownUnderAnotherSpelling(String server) throws IOException {
    FrameFolders.write(root, 1);
    String[] args =
        FrameFolders.args("served://localhost:8020" + root, "served://" + server + root + "/depth");
    assertThatThrownBy(() -> FrameFolders.plan(storage(), args))
        .hasMessageContaining("is also the output folder");
  }

  @Test
  void aReplacedFileLosesItsStaleChecksum() throws IOException {
    Files.writeString(root.resolve(".a:b.png.crc"), "stale");
    storage().write(root + "/a:b.png", new byte[] {1});
    assertThat(FrameFolders.contents(root)).containsOnlyKeys("a:b.png");
  }

  @Test
  void anotherPortIsAnotherServer() throws IOException {
    assertThat(storage().canonical("served://localhost:9000" + root))
        .isNotEqualTo(storage().canonical("served://localhost" + root));
  }

  @Test
  void aFailedRenameKeepsTheEarlierResult() throws IOException {
    Path file = Files.writeString(root.resolve("kept.png"), "earlier");
    FlakyFileSystem.FAILING.add("kept.png");
    assertThatIOException().isThrownBy(() -> storage().write("flaky://" + file, new byte[] {1}));
    assertThat(file).hasContent("earlier");
    storage().write("flaky://" + file, new byte[] {1});
    assertThat(FrameFolders.contents(root)).containsOnlyKeys("kept.png");
    assertThat(file).hasBinaryContent(new byte[] {1});
  }
}
