/** What the command line and the Spark job share. It has no public API. */
@SuppressWarnings("module") // Those two are built after this one.
module io.github.depthmend.batch {
  requires static transitive org.jspecify;
  requires transitive com.google.gson;
  requires transitive info.picocli;
  requires transitive io.github.depthmend.recordings;
  requires de.siegmar.fastcsv;

  exports io.github.depthmend.batch.internal.frame to
      io.github.depthmend.cli,
      io.github.depthmend.spark;
  exports io.github.depthmend.batch.internal.output to
      io.github.depthmend.cli;
  exports io.github.depthmend.batch.internal.run to
      io.github.depthmend.cli,
      io.github.depthmend.spark;

  opens io.github.depthmend.batch.internal.frame to
      info.picocli;
  opens io.github.depthmend.batch.internal.output to
      info.picocli;
  opens io.github.depthmend.batch.internal.run to
      info.picocli;
}
