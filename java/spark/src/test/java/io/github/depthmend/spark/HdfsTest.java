package io.github.depthmend.spark;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import io.github.depthmend.batch.internal.run.FrameFolders;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.hdfs.MiniDFSCluster;
import org.apache.spark.SparkConf;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The whole job on a real HDFS on the loopback address, and with Kryo. */
@DisabledOnOs(value = OS.WINDOWS, disabledReason = "Hadoop needs winutils there")
class HdfsTest {
  @TempDir static Path disks;
  private static MiniDFSCluster cluster;
  private static String server;

  @TempDir Path root;

  @BeforeAll
  static void start() throws IOException {
    cluster =
        new MiniDFSCluster.Builder(new Configuration(), disks.toFile()).numDataNodes(1).build();
    server = "hdfs://localhost:" + cluster.getNameNodePort();
  }

  @AfterAll
  static void stop() {
    cluster.close();
  }

  private static int run(String... args) {
    SparkConf settings =
        new SparkConf()
            .setMaster("local[2]")
            .setAppName("test")
            .set("spark.ui.enabled", "false")
            .set("spark.driver.bindAddress", "127.0.0.1")
            .set("spark.serializer", "org.apache.spark.serializer.KryoSerializer");
    return SparkJob.run(args, settings);
  }

  private static org.apache.hadoop.fs.Path hadoop(Object path) {
    return new org.apache.hadoop.fs.Path(path.toString());
  }

  private Map<String, String> fetch(String folder) throws IOException {
    Path copy = Files.createTempDirectory(root, "copy").resolve("files");
    cluster.getFileSystem().copyToLocalFile(false, hadoop(folder), hadoop(copy), true);
    return FrameFolders.results(copy);
  }

  @Test
  void writesTheBytesOfBatchAndNeverOverItsInputs() throws IOException {
    Path local = root.resolve("v");
    for (int i = 0; i < 6; i++) {
      FrameFolders.writeFrame(local, i + ".png", 28 * i);
    }
    FileSystem hdfs = cluster.getFileSystem();
    hdfs.copyFromLocalFile(hadoop(local), hadoop("/v"));
    String[] flags = {"--temporal", "--steady-noise", "--preset=fast"};
    FrameFolders.run(FrameFolders.args(local, root.resolve("batch"), flags));

    assertThat(run(FrameFolders.args(server + "/v", server + "/v/depth/out", flags))).isZero();
    assertThat(fetch("/v/depth/out")).isEqualTo(FrameFolders.results(root.resolve("batch")));
    assertThat(hdfs.exists(hadoop("/v/depth/out/.depthmend"))).isTrue();
    assertThat(
            run(
                FrameFolders.args(
                    server + "/v", server.replace("localhost", "127.0.0.1") + "/v/guide", flags)))
        .isEqualTo(2);
  }

  @Test
  void aNameThatHdfsRefusesCostsOnlyItsFrame() throws IOException {
    FrameFolders.writeFrame(root, "12:30.png", 1);
    FrameFolders.writeFrame(root, "a.png", 2);
    assertThat(run(FrameFolders.args(root, server + "/colon"))).isEqualTo(2);
    assertThat(fetch("/colon")).containsOnlyKeys("a.png");
  }

  @Test
  void spreadsAFolderOfRecordings() throws IOException {
    Path takes = Files.createDirectory(root.resolve("takes"));
    for (String name : List.of("zstd.mcap", "lz4.bag", "nv12.mkv")) {
      Files.copy(FrameFolders.RECORDINGS.resolve(name), takes.resolve(name));
    }
    cluster.getFileSystem().copyFromLocalFile(hadoop(takes), hadoop("/takes"));
    cluster
        .getFileSystem()
        .copyFromLocalFile(
            hadoop(FrameFolders.RECORDINGS.resolve("stray").toAbsolutePath()),
            hadoop("/takes/stray"));
    FrameFolders.run("--recording=" + takes, "--output=" + root.resolve("batch"), "--temporal");
    assertThat(
            run(
                "--recording=" + server + "/takes",
                "--output=" + server + "/restored",
                "--temporal"))
        .isZero();
    Map<String, String> expected = new HashMap<>(FrameFolders.results(root.resolve("batch")));
    // A config.json names its own folder.
    expected.replaceAll((name, bytes) -> name.endsWith("config.json") ? moved(bytes) : bytes);
    assertThat(fetch("/restored"))
        .containsAllEntriesOf(expected)
        .containsKey("stray/depth/000004.png");
  }

  private String moved(String encoded) {
    String text = new String(Base64.getDecoder().decode(encoded), UTF_8);
    String onHdfs = text.replace(root.resolve("batch").toString(), server + "/restored");
    return Base64.getEncoder().encodeToString(onHdfs.getBytes(UTF_8));
  }

  @Test
  void onlyYarnsClusterModeThrowsInsteadOfExiting() {
    String[] wrong = {"--output=o", "--smoothing=0"};
    assertThat(SparkJob.run(wrong, new SparkConf().setMaster("yarn"))).isEqualTo(2);
    assertThatIllegalStateException()
        .isThrownBy(
            () ->
                SparkJob.run(
                    wrong,
                    new SparkConf().setMaster("yarn").set("spark.submit.deployMode", "cluster")))
        .withMessageContaining("--smoothing is 0");
  }

  @Test
  void coresAreCountedBeforeAnyExecutorRegisters() {
    assertThat(
            SparkCluster.configuredCores(
                new SparkConf()
                    .set("spark.executor.instances", "2")
                    .set("spark.executor.cores", "4")))
        .isEqualTo(8);
    assertThat(SparkCluster.configuredCores(new SparkConf().setMaster("local-cluster[4,2,1024]")))
        .isEqualTo(8);
    assertThat(SparkCluster.configuredCores(new SparkConf().setMaster("yarn"))).isZero();
  }
}
