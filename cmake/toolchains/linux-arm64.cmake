set(CMAKE_SYSTEM_NAME Linux)
set(CMAKE_SYSTEM_PROCESSOR aarch64)
set(CMAKE_CXX_COMPILER aarch64-linux-gnu-g++)
# Made by ci/lib/portable-runtime.
get_filename_component(DEPTHMEND_PORTABLE_RUNTIME
  "${CMAKE_CURRENT_LIST_DIR}/../../build/toolchain/linux-arm64" ABSOLUTE)
