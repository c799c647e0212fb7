# The JNI library: JavaCPP's generated glue, the core, and the runtimes that a JVM may lack.

# JavaCPP rewrites the glue in every build, in varying order. Each copy is named after what it was
# generated from, so it is compiled again only when the bindings or JavaCPP's version change.
file(GLOB_RECURSE bindings "${DEPTHMEND_JAVACPP_DIR}/java/*.java")
file(SHA1 "${bindings}" bindings_hash)
foreach(name jnijavacpp.cpp jnidepthmend.cpp)
  set(copy "${DEPTHMEND_JAVACPP_DIR}/${bindings_hash}/${name}")
  if(NOT EXISTS "${copy}")
    file(COPY "${DEPTHMEND_JAVACPP_DIR}/jni/${name}"
      DESTINATION "${DEPTHMEND_JAVACPP_DIR}/${bindings_hash}")
  endif()
  list(APPEND glue "${copy}")
endforeach()

add_library(jnidepthmend SHARED ${glue})
target_compile_options(jnidepthmend PRIVATE -O1 -w)
target_link_libraries(jnidepthmend PRIVATE depthmend_core)
target_include_directories(jnidepthmend PRIVATE "${JAVA_HOME}/include")
export_only(jnidepthmend "Java_*" JNI_OnLoad JNI_OnUnload)
install(TARGETS jnidepthmend LIBRARY DESTINATION . RUNTIME DESTINATION .
  ARCHIVE DESTINATION . COMPONENT import-library EXCLUDE_FROM_ALL)

if(WIN32)
  set_target_properties(jnidepthmend PROPERTIES PREFIX "")
  target_include_directories(jnidepthmend PRIVATE cmake/win32)
  target_link_libraries(jnidepthmend PRIVATE psapi)
  target_link_options(jnidepthmend PRIVATE LINKER:--no-insert-timestamp,--export-all-symbols)
elseif(APPLE)
  target_include_directories(jnidepthmend PRIVATE "${JAVA_HOME}/include/darwin")
else()
  target_include_directories(jnidepthmend PRIVATE "${JAVA_HOME}/include/linux")
  target_link_libraries(jnidepthmend PRIVATE ${CMAKE_DL_LIBS})
  # nodelete: OpenMP's idle threads outlive a class loader, so their code must stay mapped.
  target_link_options(jnidepthmend PRIVATE
    -static-libstdc++ LINKER:--no-undefined,--gc-sections,-z,nodelete,-z,noexecstack)

  if(DEPTHMEND_PORTABLE_RUNTIME)
    target_link_directories(jnidepthmend PRIVATE "${DEPTHMEND_PORTABLE_RUNTIME}")
    set_target_properties(jnidepthmend PROPERTIES SKIP_BUILD_RPATH ON)
  else()
    # Distributions' libgomp.a cannot go into a shared library, so the host's copy travels beside it.
    execute_process(COMMAND "${CMAKE_CXX_COMPILER}" -print-file-name=libgomp.so.1
      OUTPUT_VARIABLE libgomp OUTPUT_STRIP_TRAILING_WHITESPACE)
    get_filename_component(libgomp "${libgomp}" REALPATH)
    install(FILES "${libgomp}" DESTINATION . RENAME libgomp.so.1)
    set_target_properties(jnidepthmend PROPERTIES
      INSTALL_RPATH "$ORIGIN" BUILD_WITH_INSTALL_RPATH ON)
  endif()
endif()
