# Built only on request, by bench/paper_speed.py. The baseline gets all that this processor has.
add_executable(paper_speed EXCLUDE_FROM_ALL
  bench/paper_speed.cpp tests/cpp/plain_paper.cpp tests/cpp/support.cpp)
target_include_directories(paper_speed PRIVATE tests/cpp)
target_compile_options(paper_speed PRIVATE -O3 -march=native)
# GCC 12 warns, wrongly, of its own AVX-512 intrinsics as Eigen uses them.
target_compile_options(paper_speed PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)
target_link_libraries(paper_speed PRIVATE depthmend_core)
