add_executable(io_tests
  archive_test.cpp
  column_contest_test.cpp
  columns_test.cpp
  declared_formats_test.cpp
  edge_list_layout_test.cpp
  edge_list_test.cpp
  foreign_test.cpp
  neighbour_formats_test.cpp
  property_test.cpp
  public_graphs_test.cpp
  shape_test.cpp
  storage_test.cpp
  table_property_test.cpp
  trace_file_test.cpp)
# One translation unit, since parsing GoogleTest's headers is much of the cost of each.
set_target_properties(io_tests PROPERTIES UNITY_BUILD ON)
target_link_libraries(io_tests PRIVATE
  graphbench_io graphbench_workloads LibArchive::LibArchive ZLIB::ZLIB GTest::gmock
  GTest::gtest_main)
target_compile_options(io_tests PRIVATE -O0)
target_compile_definitions(io_tests PRIVATE
  GRAPHBENCH_SHARED="${PROJECT_SOURCE_DIR}/../shared")
add_test(NAME io COMMAND io_tests)

# The readers are compiled again, so that the instrumentation stays out of every other target.
if(GRAPHBENCH_FUZZ)
  get_target_property(io_directory graphbench_io SOURCE_DIR)
  get_target_property(io_sources graphbench_io SOURCES)
  list(TRANSFORM io_sources PREPEND ${io_directory}/)
  set(fuzz_flags -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all)

  add_executable(fuzz_readers fuzz_readers.cpp ${io_sources}
    ${PROJECT_SOURCE_DIR}/workloads/memory_limit.cpp)
  target_include_directories(fuzz_readers PRIVATE ${PROJECT_SOURCE_DIR})
  target_compile_definitions(fuzz_readers PRIVATE _GLIBCXX_ASSERTIONS ZLIB_CONST)
  target_compile_options(fuzz_readers PRIVATE ${fuzz_flags})
  target_link_options(fuzz_readers PRIVATE ${fuzz_flags})
  target_link_libraries(fuzz_readers PRIVATE fmt::fmt LibArchive::LibArchive ZLIB::ZLIB)
endif()
