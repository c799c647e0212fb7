module example {
  requires io.github.depthmend;
}
