/** The API of depthmend, as the one dependency that also brings its native libraries. */
module io.github.depthmend.platform {
  requires transitive io.github.depthmend;
}
