cmake_minimum_required(VERSION 3.18)
project(consumer LANGUAGES C)

find_package(depthmend 0.1 REQUIRED)
add_executable(consumer main.c)
target_compile_options(consumer PRIVATE -std=c99 -Wall -Wextra -pedantic -Werror)
target_link_libraries(consumer PRIVATE depthmend::depthmend)
