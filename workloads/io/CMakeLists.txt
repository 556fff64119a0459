add_library(graphbench_io STATIC
  declared_graph.cpp
  delimiter_detection.cpp
  dimacs.cpp
  edge_list.cpp
  edge_list_claims.cpp
  edge_list_layout.cpp
  edge_rows.cpp
  edge_set.cpp
  fields.cpp
  file_source.cpp
  format_detection.cpp
  graph_builder.cpp
  graph_file.cpp
  gzip_source.cpp
  integers.cpp
  line_reader.cpp
  matrix_market.cpp
  plain_text_source.cpp
  preamble.cpp
  trace_file.cpp
  wide_text_source.cpp)
target_include_directories(graphbench_io PUBLIC ${PROJECT_SOURCE_DIR})
target_compile_features(graphbench_io PUBLIC cxx_std_20)
target_link_libraries(graphbench_io PRIVATE fmt::fmt ZLIB::ZLIB)
target_compile_options(graphbench_io PRIVATE $<$<CONFIG:Release>:-O3>)
target_compile_definitions(graphbench_io PRIVATE ZLIB_CONST)
