add_subdirectory(io)

add_library(graphbench_workloads STATIC
  key_space.cpp memory_limit.cpp mix.cpp operation_stream.cpp random_graph.cpp rmat.cpp zipf.cpp)
target_include_directories(graphbench_workloads PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
target_link_libraries(graphbench_workloads PUBLIC fmt::fmt)
