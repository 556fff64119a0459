add_executable(hash_probes hash_probes.cpp)
target_link_libraries(hash_probes PRIVATE graphbench_workloads wfgraph::wfgraph)
set_target_properties(hash_probes PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
