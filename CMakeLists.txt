cmake_minimum_required(VERSION 3.18)
project(depthmend VERSION 0.1.0 LANGUAGES CXX)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release)
endif()
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)

find_package(OpenMP REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS cpp/*.cpp)
set(kernel_sources ${sources})
list(FILTER kernel_sources INCLUDE REGEX "_kernels\\.cpp$")
list(REMOVE_ITEM sources ${kernel_sources})

add_library(depthmend SHARED ${sources})
target_include_directories(depthmend PUBLIC include PRIVATE cpp)
target_compile_definitions(depthmend PRIVATE DEPTHMEND_VERSION="${PROJECT_VERSION}")
target_compile_options(depthmend PRIVATE -Wall -Wextra)
target_link_libraries(depthmend PRIVATE OpenMP::OpenMP_CXX)

# Compiles every *_kernels.cpp once more, for one instruction set.
function(add_kernels isa)
  add_library(kernels_${isa} OBJECT ${kernel_sources})
  target_include_directories(kernels_${isa} PRIVATE include cpp)
  target_compile_definitions(kernels_${isa} PRIVATE DEPTHMEND_KERNELS_${isa})
  target_compile_options(kernels_${isa} PRIVATE -Wall -Wextra -ffp-contract=fast ${ARGN})
  target_sources(depthmend PRIVATE $<TARGET_OBJECTS:kernels_${isa}>)
endfunction()

add_kernels(BASELINE)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  add_kernels(AVX2 -mavx2 -mfma)
  add_kernels(AVX512 -mavx512f -mavx512dq -mavx512bw -mavx512vl -mfma)
endif()
