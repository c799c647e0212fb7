/** Restores many frames, for the command line and the Spark job. It has no public API. */
@SuppressWarnings("module") // Those two are built after this one.
module io.github.depthmend.batch {
  requires static transitive org.jspecify;
  requires transitive io.github.depthmend.frame;
  requires transitive io.github.depthmend.recordings;
  requires de.siegmar.fastcsv;

  exports io.github.depthmend.batch.internal.cluster to
      io.github.depthmend.spark;
  exports io.github.depthmend.batch.internal.flags to
      io.github.depthmend.cli;
  exports io.github.depthmend.batch.internal.pairing to
      io.github.depthmend.cli;
  exports io.github.depthmend.batch.internal.record to
      io.github.depthmend.cli,
      io.github.depthmend.spark;
  exports io.github.depthmend.batch.internal.run to
      io.github.depthmend.cli;
  exports io.github.depthmend.batch.internal.storage to
      io.github.depthmend.cli,
      io.github.depthmend.spark;

  opens io.github.depthmend.batch.internal.cluster to
      info.picocli;
  opens io.github.depthmend.batch.internal.flags to
      info.picocli;
}
