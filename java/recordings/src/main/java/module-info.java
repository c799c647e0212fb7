/** Reads the recordings of depth cameras as timed, calibrated frames. */
@SuppressWarnings("module") // batch is built later.
module io.github.depthmend.recordings {
  requires static transitive org.jspecify;
  requires transitive io.github.depthmend.io;
  requires aircompressor;
  requires com.google.gson;
  requires java.sql;
  requires org.apache.commons.codec;
  requires org.apache.commons.compress;
  requires org.xerial.sqlitejdbc;

  exports io.github.depthmend.recordings;
  exports io.github.depthmend.recordings.internal.output to
      io.github.depthmend.batch;
}
