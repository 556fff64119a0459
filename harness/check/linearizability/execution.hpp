// Running one test case once, under the scheduler or on real threads, and judging what came of it.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "harness/check/linearizability/history.hpp"
#include "harness/check/linearizability/recording.hpp"
#include "harness/check/linearizability/test_case.hpp"
#include "harness/check/scheduler/scheduler.hpp"
#include "harness/graph/any_graph.hpp"

namespace graphbench {

/// A schedule is its departures from the default, which is to stay with a thread while it can run,
/// and then to take the first one that can.
struct Switch {
  std::uint64_t step = 0;
  ThreadId thread = 0;
};
using Schedule = std::vector<Switch>;

struct Choice {
  std::uint64_t step = 0;
  unsigned runnable = 0;  // A bit for each thread.
  ThreadId by_default = 0;
  bool would_preempt = false;  // The default is the thread that was running.
  bool is_critical = false;    // The default thread is about to try a CAS, or to call an operation.
  bool is_at_call = false;     // It is about to call an operation.
  Site site = 0;               // Of its next step.

  bool can_run(ThreadId thread) const { return (runnable >> thread & 1) != 0; }
};

/// Picks a thread that can run.
using Strategy = std::function<ThreadId(const Choice&)>;

struct Execution {
  History history;
  std::string violation;  // Empty if all was well.
  Schedule schedule;
  std::uint64_t steps = 0;
};

Execution execute_scheduled(GraphFactory make, const TestCase& test, const Strategy& strategy,
                            Scheduler& scheduler);

Execution execute_on_threads(GraphFactory make, const TestCase& test);

}  // namespace graphbench
