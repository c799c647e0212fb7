# Run by Maven, as a script. Builds the JNI library for each platform, and lays out the content of
# its jar in TARGET_DIR/native/<platform>.
#
#   HOST       this machine's platform, such as linux-x86_64
#   RELEASE    platforms to build with cmake/toolchains, between commas; if empty, the host is built
#   TARGET_DIR, JAVA_HOME, and the module path as the last argument, come from Maven
cmake_minimum_required(VERSION 3.18)

get_filename_component(root "${CMAKE_CURRENT_LIST_DIR}" DIRECTORY)
set(package_path io/github/depthmend/internal/jni)

function(run)
  execute_process(COMMAND ${ARGN} RESULT_VARIABLE status)
  if(NOT status EQUAL 0)
    list(JOIN ARGN " " command)
    message(FATAL_ERROR "Failed (${status}): ${command}")
  endif()
endfunction()

function(build_library platform destination)
  if(RELEASE)
    set(build "${root}/build/release/${platform}")
    set(toolchain "-DCMAKE_TOOLCHAIN_FILE=${root}/cmake/toolchains/${platform}.cmake")
  else()
    set(build "${root}/build/host/${platform}")
  endif()
  if(NOT DEFINED ENV{CMAKE_BUILD_PARALLEL_LEVEL})
    cmake_host_system_information(RESULT cores QUERY NUMBER_OF_LOGICAL_CORES)
    set(ENV{CMAKE_BUILD_PARALLEL_LEVEL} ${cores})
  endif()
  run("${CMAKE_COMMAND}" -S "${root}" -B "${build}" --log-level=WARNING --no-warn-unused-cli
    ${toolchain} "-DDEPTHMEND_JAVACPP_DIR=${TARGET_DIR}/javacpp" "-DJAVA_HOME=${JAVA_HOME}")
  run("${CMAKE_COMMAND}" --build "${build}" --target jnidepthmend)
  file(REMOVE_RECURSE "${destination}")
  run("${CMAKE_COMMAND}" --install "${build}" --strip --prefix "${destination}")
endfunction()

function(compile_module platform stage)
  string(REPLACE "-" "." module "io.github.depthmend.${platform}")
  set(sources "${TARGET_DIR}/native-module/${platform}")
  foreach(name module-info.java Bundle.java)
    configure_file("${root}/java/core/src/main/native-module/${name}.in" "${sources}/${name}" @ONLY)
    if("${sources}/${name}" IS_NEWER_THAN "${stage}/module-info.class")
      set(stale TRUE)
    endif()
  endforeach()
  if(stale)
    math(EXPR last "${CMAKE_ARGC} - 1")
    string(REPLACE ";" "\\;" module_path "${CMAKE_ARGV${last}}")
    run("${JAVA_HOME}/bin/javac" --release 17 -Xlint:-module --module-path "${module_path}"
      -d "${stage}" "${sources}/module-info.java" "${sources}/Bundle.java")
  endif()
endfunction()

set(platforms "${HOST}")
if(RELEASE)
  string(REPLACE "," ";" platforms "${RELEASE}")
endif()
foreach(platform IN LISTS platforms)
  set(stage "${TARGET_DIR}/native/${platform}")
  build_library(${platform} "${stage}/${package_path}/${platform}")
  compile_module(${platform} "${stage}")
  file(COPY "${root}/LICENSE" "${root}/NOTICE" "${root}/licenses" DESTINATION "${stage}/META-INF")
endforeach()

# Tests that run before the jars exist find the host's library among the classes.
file(REMOVE_RECURSE "${TARGET_DIR}/classes/${package_path}/${HOST}")
file(COPY "${TARGET_DIR}/native/${HOST}/${package_path}/${HOST}"
  DESTINATION "${TARGET_DIR}/classes/${package_path}")
