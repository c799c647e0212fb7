/** Image-guided restoration of depth maps. */
module io.github.depthmend {
  requires static transitive org.jspecify;
  requires transitive java.desktop;
}
