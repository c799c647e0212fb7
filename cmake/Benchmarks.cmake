# Built only on request, by the scripts in bench/. They get all that this processor has.
add_executable(paper_speed EXCLUDE_FROM_ALL
  bench/paper_speed.cpp tests/cpp/plain_paper.cpp tests/cpp/support.cpp)
target_include_directories(paper_speed PRIVATE tests/cpp)
target_compile_options(paper_speed PRIVATE -O3 -march=native)
# GCC 12 warns, wrongly, of its own AVX-512 intrinsics as Eigen uses them.
target_compile_options(paper_speed PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)
target_link_libraries(paper_speed PRIVATE depthmend_core)

add_executable(stages EXCLUDE_FROM_ALL bench/stages.cpp tests/cpp/support.cpp)
target_include_directories(stages PRIVATE tests/cpp)
target_compile_options(stages PRIVATE -O3 -march=native -ffp-contract=fast)
target_link_libraries(stages PRIVATE depthmend_core)
