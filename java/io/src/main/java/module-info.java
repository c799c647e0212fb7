/** Reads and writes the files of depth maps and their guides. */
module io.github.depthmend.io {
  requires static org.lwjgl.tinyexr;
  requires static transitive org.jspecify;
  requires transitive io.github.depthmend;
  requires com.google.gson;
  requires java.xml;
  requires org.snakeyaml.engine;

  exports io.github.depthmend.io;
}
