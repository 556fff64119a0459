# Neither of the first two libraries instantiates a graph, so tests can give them their own.
add_library(graphbench_run STATIC
  run/census.cpp run/machine_speed.cpp run/staller.cpp run/timed_run.cpp run/workers.cpp)
target_link_libraries(graphbench_run PUBLIC graphbench_workloads wfgraph::wfgraph Threads::Threads)

add_subdirectory(check)

add_library(graphbench_registry STATIC
  registry/hash_tables.cpp registry/locking_lists.cpp registry/nonblocking_lists.cpp
  registry/others.cpp registry/peers.cpp registry/printed_lists.cpp registry/registry.cpp)
set_target_properties(graphbench_registry PROPERTIES UNITY_BUILD OFF)
target_link_libraries(graphbench_registry PUBLIC graphbench_baselines graphbench_check)
# So that a list walk's speed does not hang on where the linker happens to put it.
set(timed_flags -falign-functions=64 -falign-loops=32)
target_compile_options(graphbench_registry PRIVATE ${timed_flags})

# Made on every build, since a commit changes no file that the build knows of.
string(TOUPPER "${CMAKE_BUILD_TYPE}" build_type)
string(JOIN " " flags ${CMAKE_CXX_FLAGS} ${CMAKE_CXX_FLAGS_${build_type}} ${timed_flags})
if(GRAPHBENCH_SANITIZE)
  string(APPEND flags " -fsanitize=${GRAPHBENCH_SANITIZE}")
endif()
set(build_info ${CMAKE_CURRENT_BINARY_DIR}/build_info.cpp)
add_custom_target(graphbench_build_info
  COMMAND ${CMAKE_COMMAND} -Dsource=${PROJECT_SOURCE_DIR} -Doutput=${build_info}
    -Dversion=${PROJECT_VERSION} "-Dflags=${flags}"
    "-Dcompiler=${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION}"
    -P ${PROJECT_SOURCE_DIR}/cmake/build_info.cmake
  BYPRODUCTS ${build_info} VERBATIM)

add_library(graphbench_sweep STATIC ${build_info} document.cpp
  sweep/display.cpp sweep/forecast.cpp sweep/plan.cpp sweep/records.cpp sweep/results_file.cpp
  sweep/run_process.cpp sweep/statistics.cpp sweep/sweep.cpp sweep/sweep_results.cpp
  system/files.cpp system/interrupts.cpp system/isolation.cpp system/machine.cpp system/topology.cpp)
add_dependencies(graphbench_sweep graphbench_build_info)
target_link_libraries(graphbench_sweep
  PUBLIC graphbench_run nlohmann_json::nlohmann_json
  PRIVATE Boost::headers PkgConfig::hwloc ZLIB::ZLIB)

add_subdirectory(analyze)
add_subdirectory(simulate)

add_library(graphbench_cli OBJECT cli/arguments.cpp cli/benchmark.cpp cli/graph_source.cpp
  cli/list.cpp cli/main.cpp cli/progress.cpp cli/replay.cpp cli/run_process.cpp cli/verify.cpp)
target_link_libraries(graphbench_cli
  PUBLIC graphbench_check graphbench_io graphbench_sweep Boost::program_options)

target_sources(graphbench_cli PRIVATE analyze/records.cpp cli/analyze.cpp cli/simulate.cpp)
target_link_libraries(graphbench_cli PUBLIC graphbench_analyze graphbench_simulate)

# Nothing in these is timed, and optimising nlohmann/json and Boost is slow.
target_compile_options(graphbench_sweep PRIVATE -O0)
target_compile_options(graphbench_cli PRIVATE -O0)

add_executable(graphbench)
target_link_libraries(graphbench PRIVATE graphbench_cli graphbench_registry)
set_target_properties(graphbench PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

add_executable(hash_probes probes/hash_probes.cpp)
target_link_libraries(hash_probes PRIVATE graphbench_workloads wfgraph::wfgraph)
set_target_properties(hash_probes PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

add_executable(reader_rates EXCLUDE_FROM_ALL probes/reader_rates.cpp)
target_link_libraries(reader_rates PRIVATE graphbench_io graphbench_workloads ZLIB::ZLIB)
set_target_properties(reader_rates PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
