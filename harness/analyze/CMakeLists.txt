add_library(graphbench_analyze STATIC
  analysis.cpp kernels.cpp reference_csr.cpp trial.cpp writers.cpp)
target_link_libraries(graphbench_analyze
  PUBLIC graphbench_workloads wfgraph::wfgraph Threads::Threads)
target_compile_options(graphbench_analyze PRIVATE ${timed_flags})
