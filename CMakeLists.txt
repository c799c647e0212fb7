cmake_minimum_required(VERSION 3.18)
project(depthmend VERSION 0.1.0 LANGUAGES CXX)

option(DEPTHMEND_BUILD_TESTS "Build the C++ tests, which need doctest" OFF)
option(DEPTHMEND_SANITIZE "Build with AddressSanitizer and UBSan" OFF)
set(DEPTHMEND_JAVACPP_DIR "" CACHE PATH "What JavaCPP generated; Maven sets this")

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release)
endif()
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

# Nothing reads errno or floating-point flags, and keeping them exact would keep loops scalar.
add_compile_options(-Wall -Wextra -fno-math-errno -fno-trapping-math)
if(DEPTHMEND_SANITIZE)
  add_compile_options(-O1 -g1 -fsanitize=address,undefined -fno-sanitize-recover=all)
  add_link_options(-fsanitize=address,undefined)
endif()

find_package(Eigen3 REQUIRED NO_MODULE)
include(cmake/OpenMP.cmake)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS cpp/*.cpp)
set(kernel_sources ${sources})
list(FILTER kernel_sources INCLUDE REGEX "_kernels\\.cpp$")
list(REMOVE_ITEM sources ${kernel_sources})
include(cmake/Models.cmake)

# Everything, for the C library, the JNI library and the tests to link.
add_library(depthmend_core STATIC ${sources} ${model_sources})
target_include_directories(depthmend_core PUBLIC include cpp)
target_compile_definitions(depthmend_core PUBLIC
  DEPTHMEND_VERSION="${PROJECT_VERSION}" EIGEN_MPL2_ONLY)
target_link_libraries(depthmend_core PUBLIC depthmend_openmp Eigen3::Eigen)

# Its floats must round as Java's do.
set_source_files_properties(cpp/output/enlarger.cpp PROPERTIES COMPILE_OPTIONS -ffp-contract=off)

# Compiles every *_kernels.cpp once more, for one instruction set.
function(add_kernels isa)
  add_library(kernels_${isa} OBJECT ${kernel_sources})
  target_include_directories(kernels_${isa} PRIVATE include cpp)
  target_compile_definitions(kernels_${isa} PRIVATE DEPTHMEND_KERNELS_${isa})
  target_compile_options(kernels_${isa} PRIVATE -ffp-contract=fast -fopenmp-simd ${ARGN})
  target_sources(depthmend_core PRIVATE $<TARGET_OBJECTS:kernels_${isa}>)
endfunction()

add_kernels(BASELINE)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  if(MINGW)
    # GCC spills wide vectors with aligned moves to a stack that it cannot align on Windows.
    set(spills -Wa,-muse-unaligned-vector-move)
  endif()
  add_kernels(AVX2 -mavx2 -mfma -mf16c ${spills})
  add_kernels(AVX512 -mavx512f -mavx512dq -mavx512bw -mavx512vl -mfma ${spills})
endif()

# Hides all but the symbols that match the patterns, so those of linked-in runtimes too.
function(export_only target)
  if(APPLE)
    list(TRANSFORM ARGN PREPEND "LINKER:-exported_symbol,_")
    target_link_options(${target} PRIVATE ${ARGN})
  else()
    set(script "${CMAKE_CURRENT_BINARY_DIR}/${target}.map")
    file(GENERATE OUTPUT "${script}" CONTENT "{ global: ${ARGN}; local: *; };\n")
    target_link_options(${target} PRIVATE "LINKER:--version-script=${target}.map")
  endif()
endfunction()

if(DEPTHMEND_JAVACPP_DIR)
  include(cmake/JniLibrary.cmake)
else()
  include(cmake/CLibrary.cmake)
  include(cmake/Benchmarks.cmake)
endif()

if(DEPTHMEND_BUILD_TESTS)
  include(cmake/Tests.cmake)
endif()
