# Running one case and judging its history, which is all that the sanitizers' tests need.
add_library(graphbench_histories STATIC scheduler/ledger.cpp scheduler/scheduler.cpp
  linearizability/cyclic_cases.cpp linearizability/large_case.cpp linearizability/leaks.cpp
  linearizability/extra_cases.cpp linearizability/owner.cpp linearizability/performing.cpp
  linearizability/action.cpp linearizability/execution.cpp linearizability/history.cpp
  linearizability/linearizability.cpp linearizability/model_snapshot.cpp
  linearizability/random_cases.cpp linearizability/recording.cpp linearizability/snapshot_cases.cpp
  linearizability/snapshot_reading.cpp linearizability/test_case.cpp)
target_link_libraries(graphbench_histories
  PUBLIC graphbench_workloads wfgraph::wfgraph Threads::Threads PRIVATE Boost::context)

add_library(graphbench_check STATIC
  linearizability/explorer.cpp linearizability/shrink.cpp linearizability/verify.cpp
  progress/access_counts.cpp progress/adversarial_run.cpp progress/garbage.cpp
  progress/idle_thread.cpp progress/progress.cpp progress/snapshot_tactics.cpp progress/tactics.cpp
  progress/transcript.cpp)
target_link_libraries(graphbench_check PUBLIC graphbench_histories)
