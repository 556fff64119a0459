// Built once for each planted fault, against a broken copy of the headers. Succeeds if the fault is
// caught. The build defines GRAPH, and CHECK as one of the functions below.
#include <iostream>

#include "baselines/lazy.hpp"
#include "harness/check/garbage.hpp"
#include "harness/check/progress.hpp"
#include "harness/check/scheduled_sync.hpp"
#include "harness/check/verify.hpp"
#include "harness/registry/adapter.hpp"
#include "harness/system/isolation.hpp"
#include "tests/core/starved_hash.hpp"

namespace graphbench {

// Outside the scheduler its atomics are plain, so `verify` must not give it real threads.
constexpr Implementation broken = {.name = "broken",
                                   .description = "",
                                   .make = make_graph<GRAPH<ScheduledSync>>,
                                   .make_scheduled = make_graph<GRAPH<ScheduledSync>>,
                                   .is_sequential = true};

bool violates(VerifySettings settings) {
  settings.shrinks = false;  // Unoptimised, that takes longer than the search.
  const Verification found = verify(broken, settings);
  if (!found.violation) return false;
  std::cout << found.violation->reason << " within " << found.schedules << " schedules\n"
            << found.violation->timeline << found.violation->replay << std::endl;
  return true;
}

bool by_verify() { return violates({.schedules = 1'000'000}); }

bool by_case(std::string_view text) {
  return violates({.schedules = 1'000'000, .test = parse_case(text)});
}

// Both removals stop short of their CAS. Part of the way through the snapshot one lands, and its
// thread looks at the other's key; then the other lands. That is too deep to come by chance.
bool by_two_late_writers() {
  const TestCase test = parse_case(
      "max_fail=20 tuning=standard | add_vertex 1, add_vertex 2 | remove_vertex 1 |"
      "remove_vertex 2, contains_vertex 1 | snapshot");
  for (std::uint64_t writer_steps = 5; writer_steps < 15; ++writer_steps) {
    for (std::uint64_t step = 2 * writer_steps + 1; step < 200; ++step) {
      const Schedule schedule = {{writer_steps, 1}, {2 * writer_steps, 2}, {step, 1}};
      if (violates({.test = test, .schedule = schedule})) return true;
    }
  }
  return false;
}

bool by_progress(OpKind operation, Adversary adversary) {
  return measure_series(broken.make_scheduled, operation, adversary).verdict() == Verdict::starved;
}

bool by_garbage() {
  return measure_garbage(broken.make_scheduled).verdict == GarbageVerdict::unbounded;
}

bool is_caught() { return CHECK; }

}  // namespace graphbench

// In a process of its own, as the verify command does it: a broken graph may well crash.
int main() {
  using namespace graphbench;
  const JobEnd end =
      run_isolated([](Heartbeat&) { return is_caught() ? "caught" : "missed"; }, 900);
  std::cout << end.text << '\n';
  return end.text == "caught" || end.text.starts_with("crashed") ? 0 : 1;
}
