package io.github.depthmend.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.github.depthmend.batch.internal.cluster.ClusterRun;
import io.github.depthmend.batch.internal.record.Tally;
import io.github.depthmend.batch.internal.run.FrameFolders;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LocalSparkTest {
  private static final String COLUMNS =
      "take int, name string, depth binary, guide binary, confidence binary";
  private static SparkSession spark;

  @TempDir Path root;

  @BeforeAll
  static void start() {
    spark =
        SparkSession.builder()
            .master("local[3,2]")
            .config("spark.task.cpus", "3")
            .config("spark.driver.host", "127.0.0.1")
            .config("spark.ui.enabled", "false")
            .config("spark.driver.bindAddress", "127.0.0.1")
            .config("spark.hadoop.fs.flaky.impl", FlakyFileSystem.class.getName())
            .getOrCreate();
  }

  @AfterAll
  static void stop() {
    spark.stop();
  }

  private static Dataset<Row> frames(Row... rows) {
    return spark.createDataFrame(List.of(rows), StructType.fromDDL(COLUMNS));
  }

  @Test
  void restoresRowsAsBatchDoesAndFailsOnlyBadOnes() throws IOException {
    FrameFolders.write(root, 1);
    FrameFolders.run(FrameFolders.args(root, root.resolve("out"), "--preset", "fast"));
    byte[] depth = FrameFolders.depth(0);
    byte[] guide = FrameFolders.guide(0);
    Dataset<Row> result =
        SparkFrames.restore(
            frames(
                RowFactory.create(0, "a.png", depth, guide, null),
                RowFactory.create(1, "b.png", new byte[] {1, 2}, guide, null),
                RowFactory.create(2, "c.png", depth, null, null),
                RowFactory.create(3, null, depth, guide, null),
                RowFactory.create(4, "e.npy", depth, guide, FrameFolders.confidence())),
            "--preset",
            "fast");
    List<Row> rows = result.collectAsList();

    assertThat(result.columns())
        .containsExactly("take", "name", "restored", "status", "message", "report");
    assertThat(rows)
        .extracting(row -> row.getInt(0) + " " + row.getString(3))
        .containsExactly("0 restored", "1 failed", "2 failed", "3 failed", "4 restored");
    assertThat(root.resolve("out/000.png")).hasBinaryContent(rows.get(0).getAs("restored"));
    assertThat(rows.get(0).getString(5)).contains("\"threads\":3");
    assertThat(rows.get(1).getString(4)).startsWith("b.png (depth) is not a PNG");
    assertThat(rows.get(2).getString(4)).startsWith("c.png (guide) is null");
    assertThat(rows.get(4).getString(5)).contains("\"missingShare\":0.2");
  }

  @Test
  void givesBatchsUncertaintyWithAModelThatOnlyTheDriverReads() throws IOException {
    FrameFolders.write(root, 1);
    FrameFolders.run(
        FrameFolders.args(root, root + "/out", "--preset=fast", "--uncertainty=" + root + "/u"));
    Path model = Files.copy(Path.of("../../models/fast.model"), root.resolve("own.model"));
    String[] args =
        FrameFolders.args(
            root,
            root + "/job",
            "--preset=fast",
            "--model=flaky://" + model,
            "--uncertainty=" + root + "/job/u");
    new ClusterRun(args)
        .run(
            new SparkCluster(JavaSparkContext.fromSparkContext(spark.sparkContext())),
            message -> {});
    assertThat(root.resolve("job/u/000.png")).hasSameBinaryContentAs(root.resolve("u/000.png"));

    Dataset<Row> result =
        SparkFrames.restore(
            frames(
                RowFactory.create(0, "a.png", FrameFolders.depth(0), FrameFolders.guide(0), null),
                RowFactory.create(1, "b.png", null, null, null)),
            "--preset=fast",
            "--uncertainty",
            "--model=" + model);
    Files.delete(model);
    List<Row> rows = result.collectAsList();
    assertThat(root.resolve("u/000.png")).hasBinaryContent(rows.get(0).getAs("uncertainty"));
    assertThat(rows.get(1).<byte[]>getAs("uncertainty")).isNull();
  }

  @Test
  void aLongSequenceIsCutWhereBatchCutsIt() throws IOException {
    for (int i = 0; i < 125; i++) {
      FrameFolders.writeFrame(root, i + ".png", 28 * i);
    }
    FrameFolders.run(FrameFolders.args(root, root.resolve("batch"), "--temporal", "--preset=fast"));
    new ClusterRun(FrameFolders.args(root, root.resolve("job"), "--temporal", "--preset=fast"))
        .run(
            new SparkCluster(JavaSparkContext.fromSparkContext(spark.sparkContext())),
            message -> {});
    assertThat(root.resolve("job/depthmend-report/part-00002.jsonl")).content().hasLineCount(5);
    assertThat(FrameFolders.results(root.resolve("job")))
        .isEqualTo(FrameFolders.results(root.resolve("batch")));
  }

  @Test
  void framesNeedNoGuide() throws IOException {
    FrameFolders.write(root, 1);
    String[] flags = {"--preset=fast", "--depth=" + root + "/depth", "--output=", "--filled-mask="};
    FrameFolders.run(flags[0], flags[1], flags[2] + root + "/batch", flags[3] + root + "/batch/m");
    new ClusterRun(flags[0], flags[1], flags[2] + root + "/job", flags[3] + root + "/job/m")
        .run(
            new SparkCluster(JavaSparkContext.fromSparkContext(spark.sparkContext())),
            message -> {});
    assertThat(FrameFolders.results(root.resolve("job")))
        .containsKey("m/000.png")
        .isEqualTo(FrameFolders.results(root.resolve("batch")));
    Dataset<Row> alone =
        frames(RowFactory.create(0, "a.png", FrameFolders.depth(0), null, null)).drop("guide");
    assertThat(root.resolve("batch/000.png"))
        .hasBinaryContent(SparkFrames.restore(alone, flags[0]).first().getAs("restored"));
  }

  @Test
  void refusesWrongColumnsAndFlagsOnTheDriver() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> SparkFrames.restore(frames().withColumnRenamed("guide", "rgb")))
        .withMessageContaining("binary column named guide");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> SparkFrames.restore(frames().withColumnRenamed("take", "status")))
        .withMessageContaining("already have a column named status");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> SparkFrames.restore(frames(), "--smoothing", "0"))
        .withMessageContaining("--smoothing");
  }

  @Test
  void aRetriedTaskOnAnotherFileSystemLeavesTheSameFiles() throws IOException {
    FrameFolders.write(root, 6);
    FrameFolders.writeFrame(root, "take 2/12:30 100%.png", 7);
    FrameFolders.run(FrameFolders.args(root, root.resolve("batch")));
    Path out = root.resolve("out");
    FrameFolders.put(out.resolve("000.png"), FrameFolders.depth(0));
    FrameFolders.put(out.resolve("depthmend-report/part-00099.jsonl"), new byte[] {'{', '}'});
    Files.writeString(out.resolve(".depthmend-killed.partial"), "torn");
    FlakyFileSystem.FAILING.addAll(List.of("002.png", "part-00002.jsonl"));

    String[] args = FrameFolders.args("flaky://" + root, "flaky://" + out, "--partitions", "2");
    JavaSparkContext context = JavaSparkContext.fromSparkContext(spark.sparkContext());
    Tally tally = new ClusterRun(args).run(new SparkCluster(context), message -> {});

    assertThat(FlakyFileSystem.FAILING).isEmpty();
    assertThat(tally).hasToString("7 restored");
    assertThat(FrameFolders.results(out)).isEqualTo(FrameFolders.results(root.resolve("batch")));
    assertThat(FrameFolders.report(out)).hasSize(7);
  }
}
