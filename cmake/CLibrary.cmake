# The shared library for C and C++ users, and its CMake package.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

# The entry points are compiled again, because only this DLL may export them on Windows.
add_library(depthmend SHARED cpp/api/depthmend.cpp)
add_library(depthmend::depthmend ALIAS depthmend)
set_target_properties(depthmend PROPERTIES
  DEFINE_SYMBOL DEPTHMEND_BUILDING_DLL
  VERSION ${PROJECT_VERSION}
  SOVERSION ${PROJECT_VERSION_MAJOR})
target_include_directories(depthmend INTERFACE
  "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>"
  "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>")
target_link_libraries(depthmend PRIVATE depthmend_core)
export_only(depthmend "depthmend_*")

set(package_dir "${CMAKE_INSTALL_LIBDIR}/cmake/depthmend")
write_basic_package_version_file(depthmend-config-version.cmake COMPATIBILITY SameMajorVersion)
install(TARGETS depthmend EXPORT depthmend)
install(DIRECTORY include/ TYPE INCLUDE)
install(EXPORT depthmend NAMESPACE depthmend:: FILE depthmend-config.cmake
  DESTINATION "${package_dir}")
install(FILES "${PROJECT_BINARY_DIR}/depthmend-config-version.cmake" DESTINATION "${package_dir}")
install(FILES LICENSE NOTICE TYPE DOC)
