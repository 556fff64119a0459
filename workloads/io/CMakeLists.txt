# From the bottom: bytes/, text/, building/, formats/, and the two readers that the harness calls.
add_library(graphbench_io STATIC
  building/graph_builder.cpp
  bytes/archive.cpp
  bytes/gzip_source.cpp
  bytes/input_file.cpp
  formats/adjacency_list.cpp
  formats/declared_graph.cpp
  formats/dense_matrix.cpp
  formats/detection.cpp
  formats/dimacs.cpp
  formats/edge_list/claims.cpp
  formats/edge_list/column_choice.cpp
  formats/edge_list/column_contest.cpp
  formats/edge_list/column_fit.cpp
  formats/edge_list/column_pair.cpp
  formats/edge_list/column_profile.cpp
  formats/edge_list/columns.cpp
  formats/edge_list/delimiter.cpp
  formats/edge_list/doubts.cpp
  formats/edge_list/layout.cpp
  formats/edge_list/preamble.cpp
  formats/edge_list/reader.cpp
  formats/edge_list/rows.cpp
  formats/edge_list/size_line.cpp
  formats/foreign.cpp
  formats/formats.cpp
  formats/graphalytics.cpp
  formats/ligra.cpp
  formats/matrix_market.cpp
  formats/members.cpp
  formats/metis.cpp
  formats/tagged_rows.cpp
  graph_file.cpp
  text/ascii.cpp
  text/fields.cpp
  text/integers.cpp
  text/line_reader.cpp
  text/plain_text_source.cpp
  text/wide_text_source.cpp
  trace_file.cpp)
target_include_directories(graphbench_io PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
target_compile_features(graphbench_io PUBLIC cxx_std_20)
target_link_libraries(graphbench_io PRIVATE graphbench_workloads LibArchive::LibArchive ZLIB::ZLIB)
target_compile_options(graphbench_io PRIVATE $<$<CONFIG:Release>:-O3>)
target_compile_definitions(graphbench_io PRIVATE ZLIB_CONST)
