set(CMAKE_SYSTEM_NAME Windows)
set(CMAKE_SYSTEM_PROCESSOR x86_64)
set(CMAKE_CXX_COMPILER x86_64-w64-mingw32-g++-posix)
# Eigen is only headers, so the host's copy serves.
set(CMAKE_PREFIX_PATH /usr)
