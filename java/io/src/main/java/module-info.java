/** Reads and writes the files of depth maps and their guides. */
module io.github.depthmend.io {
  requires static transitive org.jspecify;
  requires transitive io.github.depthmend;

  exports io.github.depthmend.io;
}
