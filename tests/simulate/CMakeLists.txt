# A program of their own, since the simulator replaces operator new.
if(GRAPHBENCH_SANITIZE)
  return()  # Sanitizers cannot follow its fibers.
endif()

add_library(scalability_gate STATIC gate.cpp)
target_link_libraries(scalability_gate PUBLIC graphbench_simulator graphbench_registry)
target_compile_options(scalability_gate PRIVATE -O0)
target_compile_definitions(scalability_gate
  PRIVATE RECORDED_SPEED_UPS="${CMAKE_CURRENT_SOURCE_DIR}/speed-ups.tsv")

add_test_program(simulator_tests SOURCES gate_test.cpp known_answers_test.cpp projection_test.cpp
  LIBRARIES scalability_gate)
add_test(NAME simulate.model COMMAND simulator_tests --gtest_filter=-Gate*)
add_test(NAME simulate.gate COMMAND simulator_tests --gtest_filter=Gate*)
set_tests_properties(simulate.gate PROPERTIES COST 10)

add_executable(speed_up_recorder record.cpp)
target_link_libraries(speed_up_recorder PRIVATE scalability_gate)
target_compile_options(speed_up_recorder PRIVATE -O0)
add_custom_target(record_speed_ups COMMAND speed_up_recorder USES_TERMINAL)
