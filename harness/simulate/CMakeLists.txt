# Whatever links this gets its operator new (see model/heap.hpp).
add_library(graphbench_simulator STATIC calibration.cpp contention.cpp projection.cpp
  model/heap.cpp model/machine.cpp model/memory_system.cpp model/simulated_thread.cpp
  model/simulator.cpp)
target_link_libraries(graphbench_simulator PUBLIC graphbench_check graphbench_run graphbench_system)
# A fused multiply-add rounds differently, and one changed clock changes the order of all threads.
target_compile_options(graphbench_simulator PRIVATE -ffp-contract=off)
