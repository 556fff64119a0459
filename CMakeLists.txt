cmake_minimum_required(VERSION 3.22)
project(graphbench VERSION 1.4.0 LANGUAGES CXX
  DESCRIPTION "Benchmark and checker for concurrent graphs, and the wait-free library wfgraph")

# A project that fetches this one gets the library alone, and needs none of the packages below.
option(GRAPHBENCH_HARNESS "Build the graphbench program" ${PROJECT_IS_TOP_LEVEL})
option(GRAPHBENCH_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(GRAPHBENCH_PEERS "Build the tbb, cuckoo and boost graphs if their libraries are found" ON)
option(GRAPHBENCH_WERROR "Treat warnings as errors" OFF)
option(GRAPHBENCH_FUZZ "Build the libFuzzer target for the file readers (needs Clang)" OFF)
option(GRAPHBENCH_LINT "Group the sources for clang-tidy, and not for the compiler" OFF)
set(GRAPHBENCH_SANITIZE "" CACHE STRING "For -fsanitize=, such as address,undefined or thread")

include(GNUInstallDirs)
add_subdirectory(core)
if(NOT GRAPHBENCH_HARNESS)
  return()
endif()

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
# Every graph is inlined into a measuring loop, which -O3 takes much longer to compile.
string(REPLACE -O3 -O2 CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wconversion
  $<$<BOOL:${GRAPHBENCH_WERROR}>:-Werror>)
if(GRAPHBENCH_SANITIZE)
  add_compile_options(-fsanitize=${GRAPHBENCH_SANITIZE} -fno-sanitize-recover=all)
  add_link_options(-fsanitize=${GRAPHBENCH_SANITIZE})
  add_compile_definitions(GRAPHBENCH_SANITIZED)
endif()

find_package(Boost 1.74 CONFIG REQUIRED COMPONENTS context program_options)
find_package(fmt REQUIRED)
find_package(LibArchive 3.4 REQUIRED)
find_package(nlohmann_json 3.10 REQUIRED)
find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
find_package(ZLIB REQUIRED)
pkg_check_modules(hwloc REQUIRED IMPORTED_TARGET hwloc>=2.1)

add_subdirectory(baselines)
add_subdirectory(workloads)
add_subdirectory(harness)
include(cmake/package.cmake)

if(GRAPHBENCH_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
