find_package(GTest QUIET)
find_path(RELACY_INCLUDE_DIR relacy/relacy.hpp)
if(NOT TARGET GTest::gmock OR NOT RELACY_INCLUDE_DIR)
  message(STATUS "No tests: they need GoogleTest, GoogleMock and Relacy. scripts/test installs them.")
  return()
endif()

# Under a sanitizer or an emulator, tests are slow and the process's memory is not all theirs.
if(GRAPHBENCH_SANITIZE OR CMAKE_CROSSCOMPILING_EMULATOR)
  add_compile_definitions(GRAPHBENCH_INSTRUMENTED)
endif()

function(add_test_program name)
  cmake_parse_arguments(PARSE_ARGV 1 test "" "" "SOURCES;LIBRARIES")
  add_executable(${name} ${test_SOURCES})
  # Of an inline function the linker keeps the first copy, which must not be a test's unoptimised
  # one. Link options come before the tests' objects, and libraries after them.
  foreach(library IN LISTS test_LIBRARIES)
    get_target_property(type ${library} TYPE)
    if(type STREQUAL STATIC_LIBRARY)
      target_link_options(${name} PRIVATE $<TARGET_OBJECTS:${library}>)
    endif()
  endforeach()
  target_link_libraries(${name} PRIVATE ${test_LIBRARIES} GTest::gmock GTest::gtest_main)
  # The work is done in the libraries, and unoptimised tests compile three times as fast.
  # Only an emulator runs them too slowly for that.
  if(CMAKE_CROSSCOMPILING_EMULATOR)
    target_compile_options(${name} PRIVATE -O1)
  else()
    target_compile_options(${name} PRIVATE -O0)
  endif()
endfunction()

add_subdirectory(workloads/io)
add_subdirectory(analyze)
add_subdirectory(planted)
add_subdirectory(simulate)

add_test_program(unit_tests
  SOURCES graphs/approach_test.cpp graphs/out_of_memory_test.cpp graphs/sweeping_test.cpp
    graphs/young_node_test.cpp harness/check_test.cpp harness/garbage_test.cpp
    harness/extras_check_test.cpp harness/snapshot_check_test.cpp
    harness/atomic_test.cpp harness/observation_test.cpp
    harness/pitfalls_test.cpp harness/printed_test.cpp harness/run_test.cpp
    harness/system_test.cpp harness/turns_test.cpp workloads/workloads_test.cpp
  LIBRARIES graphbench_check graphbench_registry graphbench_run graphbench_system)
add_test(NAME unit COMMAND unit_tests --gtest_filter=-*OutOfMemoryTest*)
# Apart, since these must first use up whatever memory earlier tests have freed.
add_test(NAME unit.out_of_memory COMMAND unit_tests --gtest_filter=*OutOfMemoryTest*)

# These need no scheduler, and run under the sanitizers too.
add_test_program(graph_tests
  SOURCES core/hash_test.cpp core/library_test.cpp graphs/memory_test.cpp graphs/model_test.cpp
    graphs/stress_test.cpp core/address_test.cpp core/control_test.cpp core/gather_test.cpp
    core/bucket_test.cpp core/merge_test.cpp core/root_hints_test.cpp core/snapshot/batch_test.cpp
    core/snapshot/history_test.cpp core/snapshot/search_test.cpp core/snapshot/threads_test.cpp
    core/lifetime_test.cpp core/values_test.cpp
  LIBRARIES graphbench_registry graphbench_run)
add_test(NAME graphs.threaded
  COMMAND graph_tests --gtest_filter=Library*:*StressTest*:*.OneThreadOnlyAdds*)
add_test(NAME graphs.sequential
  COMMAND graph_tests --gtest_filter=-Library*:*StressTest*:*.OneThreadOnlyAdds*)

add_library(memory_subjects STATIC core/memory/subject.cpp)
target_include_directories(memory_subjects PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(memory_subjects PUBLIC wfgraph::wfgraph)
add_test_program(memory_tests
  SOURCES core/memory/backlog_test.cpp core/memory/exhaustion_test.cpp core/memory/limbo_test.cpp
    core/memory/page_heap_test.cpp core/memory/refusal_test.cpp core/memory/regions_test.cpp
    core/memory/release_test.cpp core/memory/reservation_scan_test.cpp core/memory/shrinking_test.cpp
    core/memory/snapshot_memory_test.cpp core/memory/stall_test.cpp core/memory/visitor_test.cpp
    core/memory/weight_test.cpp core/memory/work_test.cpp core/snapshot/settlement_test.cpp
    core/memory/pool_test.cpp core/memory/question_test.cpp
  LIBRARIES memory_subjects Threads::Threads)
add_test(NAME graphs.threaded.memory COMMAND memory_tests --gtest_filter=StallTest.*:VisitorTest.*)
add_test(NAME graphs.sequential.memory
  COMMAND memory_tests --gtest_filter=-StallTest.*:VisitorTest.*)

add_library(macros_test OBJECT core/macros_test.cpp)
target_link_libraries(macros_test PRIVATE wfgraph::wfgraph)

add_executable(weak_memory_test core/weak_memory_test.cpp)
target_include_directories(weak_memory_test SYSTEM PRIVATE ${RELACY_INCLUDE_DIR})
target_include_directories(weak_memory_test PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(weak_memory_test PRIVATE wfgraph::wfgraph)
# Relacy switches stacks with longjmp, which a fortified C library takes for corruption.
target_compile_options(weak_memory_test PRIVATE -O1 -U_FORTIFY_SOURCE
  $<$<CXX_COMPILER_ID:Clang>:-Wno-dollar-in-identifier-extension>)
add_test(NAME weak_memory COMMAND weak_memory_test)

add_test(NAME verify.paper COMMAND graphbench verify --impl paper --schedules 100000)
add_test(NAME verify.hash COMMAND graphbench verify --impl wf-hash --schedules 300000)
add_test(NAME verify.values COMMAND graphbench verify --impl wf-hash-values --schedules 20000)
add_test(NAME verify.both COMMAND graphbench verify --impl wf-hash-both --schedules 40000)

# The longest start first, so that no CPU idles at the end.
set_tests_properties(unit verify.paper verify.hash graphs.sequential PROPERTIES COST 30)
set_tests_properties(weak_memory graphs.threaded graphs.threaded.memory graphs.sequential.memory
  unit.out_of_memory verify.values verify.both PROPERTIES COST 10)

# Each checks its own answers while its threads contend.
foreach(example acyclic payments)
  add_executable(${example}_example ../examples/${example}.cpp)
  target_link_libraries(${example}_example PRIVATE wfgraph::wfgraph Threads::Threads)
  target_compile_options(${example}_example PRIVATE -O0)
  add_test(NAME example.${example} COMMAND ${example}_example)
endforeach()

# Built by the packaging tests or the fuzzer; named here so that clang-tidy sees them.
add_library(linted_only OBJECT EXCLUDE_FROM_ALL
  ../examples/threads.cpp workloads/io/fuzz_readers.cpp)
set_target_properties(linted_only PROPERTIES UNITY_BUILD OFF)
target_link_libraries(linted_only PRIVATE graphbench_io wfgraph::wfgraph fmt::fmt)
add_executable(linted_own_graph EXCLUDE_FROM_ALL)
graphbench_add_graph(linted_own_graph mine HEADER ../examples/own-graph/my_graph.hpp TYPE MyGraph)

# The program as docs/extending.md has a user change it. The linker takes this copy of the group in
# place of the registry's.
set(registry_source ${PROJECT_SOURCE_DIR}/harness/registry/others.cpp)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${registry_source})
file(READ ${registry_source} registry)
string(REPLACE "implementations = {"
  [[implementations = {schedulable<SetGraph>("set", other, "standard containers, one lock"),]]
  registry "#include \"examples/set_graph.hpp\"\n${registry}")
file(CONFIGURE OUTPUT registry_with_example.cpp CONTENT "@registry@" @ONLY)
add_executable(graphbench_with_example
  ${CMAKE_CURRENT_BINARY_DIR}/registry_with_example.cpp ../harness/cli/main.cpp)
target_link_libraries(graphbench_with_example PRIVATE graphbench::harness)
target_compile_options(graphbench_with_example PRIVATE -O0)
