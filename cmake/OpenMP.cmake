# The target depthmend_openmp: the compiler's OpenMP flag and its runtime.
add_library(depthmend_openmp INTERFACE)

if(APPLE)
  # Apple's compiler comes without a runtime. Homebrew's is linked in, so users do not need it.
  find_path(LIBOMP_INCLUDE omp.h REQUIRED
    HINTS /opt/homebrew/opt/libomp/include /usr/local/opt/libomp/include)
  find_library(LIBOMP_ARCHIVE libomp.a REQUIRED HINTS "${LIBOMP_INCLUDE}/../lib")
  target_include_directories(depthmend_openmp SYSTEM INTERFACE "${LIBOMP_INCLUDE}")
  target_compile_options(depthmend_openmp INTERFACE "SHELL:-Xpreprocessor -fopenmp")
  target_link_libraries(depthmend_openmp INTERFACE "${LIBOMP_ARCHIVE}")
else()
  # Unlike FindOpenMP, the flag leaves the choice of libgomp to the linker's search path and to
  # -static, which is how the release builds link it in.
  target_compile_options(depthmend_openmp INTERFACE -fopenmp)
  target_link_options(depthmend_openmp INTERFACE -fopenmp)
endif()

if(MINGW)
  target_link_options(depthmend_openmp INTERFACE -static)
endif()
