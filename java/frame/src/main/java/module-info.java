/** The flags and steps of restoring one frame. It has no public API. */
@SuppressWarnings("module") // The modules that it names are built after this one.
module io.github.depthmend.frame {
  requires static transitive org.jspecify;
  requires transitive com.google.gson;
  requires transitive info.picocli;
  requires transitive io.github.depthmend.io;

  exports io.github.depthmend.frame.internal.flags to
      io.github.depthmend.batch,
      io.github.depthmend.cli,
      io.github.depthmend.spark;
  exports io.github.depthmend.frame.internal.output to
      io.github.depthmend.batch,
      io.github.depthmend.cli;
  exports io.github.depthmend.frame.internal.rig to
      io.github.depthmend.batch;
  exports io.github.depthmend.frame.internal.steps to
      io.github.depthmend.batch,
      io.github.depthmend.cli;
  exports io.github.depthmend.frame.internal.text to
      io.github.depthmend.batch,
      io.github.depthmend.cli,
      io.github.depthmend.spark;

  opens io.github.depthmend.frame.internal.flags to
      info.picocli;
}
