# Only doctest's own folder is copied, so that a cross compiler never sees the host's headers.
find_path(DOCTEST_DIR doctest.h PATH_SUFFIXES doctest HINTS /usr/include REQUIRED
  NO_CMAKE_FIND_ROOT_PATH)
file(COPY "${DOCTEST_DIR}/doctest.h" DESTINATION "${PROJECT_BINARY_DIR}/doctest/doctest")

file(GLOB test_sources CONFIGURE_DEPENDS tests/cpp/*.cpp)
add_executable(depthmend_tests ${test_sources})
target_include_directories(depthmend_tests SYSTEM PRIVATE "${PROJECT_BINARY_DIR}/doctest")
target_link_libraries(depthmend_tests PRIVATE depthmend_core)
# The tests' own code takes longer to optimise fully than to run.
target_compile_options(depthmend_tests PRIVATE -O1)
if(NOT APPLE)
  target_link_options(depthmend_tests PRIVATE LINKER:--wrap=calloc,--wrap=free) # for memory_test.cpp
endif()

enable_testing()
add_test(NAME depthmend_tests COMMAND depthmend_tests)
