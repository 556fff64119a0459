# Neither this library nor that of the checks instantiates a graph, so tests can give them their own.
add_library(graphbench_run STATIC
  run/census.cpp run/disturbance.cpp run/events.cpp run/staller.cpp run/statistics.cpp
  run/timed_run.cpp run/timeline.cpp run/turn_order.cpp run/workers.cpp)
target_link_libraries(graphbench_run PUBLIC graphbench_workloads wfgraph::wfgraph Threads::Threads
  PRIVATE Boost::headers)

add_subdirectory(check)

add_library(graphbench_registry STATIC
  registry/hash_tables.cpp registry/locking_lists.cpp registry/nonblocking_lists.cpp
  registry/others.cpp registry/peers.cpp registry/printed_lists.cpp registry/registry.cpp
  registry/two_way_tables.cpp registry/valued_tables.cpp)
# Its parts take long to optimise, so they build in parallel.
if(NOT GRAPHBENCH_LINT AND NOT GRAPHBENCH_SANITIZE)
  set_target_properties(graphbench_registry PROPERTIES UNITY_BUILD OFF)
endif()
target_link_libraries(graphbench_registry PUBLIC graphbench_baselines graphbench_histories
  graphbench_run)
# So that a list walk's speed does not hang on where the linker happens to put it.
set(timed_flags -falign-functions=64 -falign-loops=32)
target_compile_options(graphbench_registry PRIVATE ${timed_flags})

if(GRAPHBENCH_PEERS AND GRAPHBENCH_PEER_BOOST)
  add_library(graphbench_boost_peer STATIC registry/boost_peer.cpp)
  target_include_directories(graphbench_boost_peer SYSTEM PRIVATE ${GRAPHBENCH_PEER_BOOST})
  target_link_libraries(graphbench_boost_peer PRIVATE graphbench_baselines graphbench_workloads)
  target_compile_options(graphbench_boost_peer PRIVATE ${timed_flags})
  target_link_libraries(graphbench_registry PRIVATE graphbench_boost_peer)
  target_compile_definitions(graphbench_registry PRIVATE GRAPHBENCH_HAS_BOOST_PEER)
endif()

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

add_library(graphbench_system STATIC system/console.cpp system/files.cpp system/interrupts.cpp
  system/huge_pages.cpp system/isolation.cpp system/machine.cpp system/perf_control.cpp
  system/topology.cpp)
target_link_libraries(graphbench_system PUBLIC graphbench_workloads PRIVATE PkgConfig::hwloc)

add_subdirectory(analyze)
add_subdirectory(simulate)

# All that reads options or writes JSON. It is one target because a unity build then instantiates
# nlohmann/json once.
add_library(graphbench_cli STATIC ${build_info} analyze/records.cpp
  cli/analyze.cpp cli/benchmark.cpp cli/command_line.cpp cli/graph_options.cpp cli/list.cpp
  cli/program.cpp cli/progress.cpp cli/replay.cpp cli/run_process.cpp cli/shared_options.cpp
  cli/simulate.cpp cli/verify.cpp
  results/document.cpp results/entries.cpp results/json.cpp results/progress_display.cpp
  results/results_file.cpp
  simulate/host.cpp simulate/machine_file.cpp simulate/records.cpp
  sweep/dry_run.cpp sweep/plan.cpp sweep/records.cpp sweep/referee.cpp sweep/resume.cpp
  sweep/run.cpp sweep/run_process.cpp sweep/summary.cpp sweep/sweep.cpp sweep/sweep_results.cpp
  sweep/turns.cpp)
# It changes with every commit, and the rest need not be compiled again for that.
set_source_files_properties(${build_info} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
add_dependencies(graphbench_cli graphbench_build_info)
target_link_libraries(graphbench_cli PUBLIC graphbench_analyze graphbench_io graphbench_simulator
  PRIVATE Boost::program_options PkgConfig::hwloc ZLIB::ZLIB
  $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)

# Nothing in these is timed, and optimising nlohmann/json and Boost is slow.
target_compile_options(graphbench_cli PRIVATE -O0)
target_compile_options(graphbench_system PRIVATE -O0)

# All of the program but `main`. Another project links it, and its graphs are built as ours are.
add_library(graphbench_harness INTERFACE)
add_library(graphbench::harness ALIAS graphbench_harness)
set_target_properties(graphbench_harness PROPERTIES EXPORT_NAME harness)
target_link_libraries(graphbench_harness INTERFACE graphbench_cli graphbench_registry)
target_compile_options(graphbench_harness INTERFACE ${timed_flags})
if(GRAPHBENCH_SANITIZE)
  target_compile_options(graphbench_harness INTERFACE -fsanitize=${GRAPHBENCH_SANITIZE})
  target_link_options(graphbench_harness INTERFACE -fsanitize=${GRAPHBENCH_SANITIZE})
  target_compile_definitions(graphbench_harness INTERFACE GRAPHBENCH_SANITIZED)
endif()

add_executable(graphbench cli/main.cpp)
target_link_libraries(graphbench PRIVATE graphbench::harness)
set_target_properties(graphbench PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

function(add_probe name)
  add_executable(${name} EXCLUDE_FROM_ALL probes/${name}.cpp)
  target_link_libraries(${name} PRIVATE ${ARGN})
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
endfunction()

add_probe(edge_rates graphbench_registry graphbench_system)
add_probe(hash_probes graphbench_workloads wfgraph::wfgraph)
add_probe(question_times graphbench_workloads wfgraph::wfgraph)
add_probe(reader_rates graphbench_io graphbench_workloads ZLIB::ZLIB)
