# The host's compiler, with the libraries that ci/lib/portable-runtime makes.
get_filename_component(DEPTHMEND_PORTABLE_RUNTIME
  "${CMAKE_CURRENT_LIST_DIR}/../../build/toolchain/linux-x86_64" ABSOLUTE)
