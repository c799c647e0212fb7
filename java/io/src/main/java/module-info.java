/** Reads and writes the files of depth maps and their guides. */
module io.github.depthmend.io {
  requires static org.lwjgl.tinyexr;
  requires static transitive org.jspecify;
  requires transitive io.github.depthmend;
  requires com.twelvemonkeys.imageio.core;
  requires com.twelvemonkeys.imageio.tiff;

  exports io.github.depthmend.io;
}
