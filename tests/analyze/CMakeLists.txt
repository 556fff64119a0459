# boost_graph_test.cpp comes first: in a unity build too, its macros must precede the library.
add_test_program(analysis_tests SOURCES boost_graph_test.cpp analysis_test.cpp rmat_test.cpp
  LIBRARIES graphbench_analyze Boost::headers)
add_test(NAME analysis COMMAND analysis_tests)

add_executable(boost_graph_example ${PROJECT_SOURCE_DIR}/examples/boost_graph.cpp)
target_link_libraries(boost_graph_example PRIVATE wfgraph::wfgraph Boost::headers)
target_compile_options(boost_graph_example PRIVATE -O0)
add_test(NAME analysis.example COMMAND boost_graph_example)
# The paths through 40 are those from 10, 20 and 30 to 50, and the one from 30 to 20.
set_tests_properties(analysis.example PROPERTIES PASS_REGULAR_EXPRESSION "^\
10 reaches 50: true
10 reaches 60: false
edges on cycles: 3
distance from 40 to 30: 2
betweenness of 40: 4
diameter: 4
$")
