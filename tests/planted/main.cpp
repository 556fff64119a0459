// Built against a copy of the headers that has every fault in faults.cmake. It switches on the one
// that its argument names, and succeeds if that is caught.
#include <algorithm>
#include <iostream>
#include <string_view>

#include "baselines/lazy.hpp"
#include "harness/check/linearizability/verify.hpp"
#include "harness/check/progress/garbage.hpp"
#include "harness/check/progress/progress.hpp"
#include "harness/check/scheduler/scheduled_sync.hpp"
#include "harness/registry/adapter.hpp"
#include "harness/system/isolation.hpp"
#include "tests/planted/selection.hpp"

namespace graphbench {
namespace {

template <class Sync>
using TwoWayGraph = wfgraph::BasicWfHashOf<Sync, std::uint64_t, wfgraph::Direction::both>;

// Outside the scheduler its atomics are plain, so `verify` must not give it real threads.
template <template <class Sync> class Graph>
constexpr Implementation broken = {.name = "broken",
                                   .description = "",
                                   .make = make_graph<Graph<ScheduledSync>>,
                                   .make_scheduled = make_graph<Graph<ScheduledSync>>,
                                   .is_sequential = true};

/// Each returns whether it found a fault.
struct Checks {
  bool violates(VerifySettings settings) const {
    settings.shrinks = false;  // That can take longer than the search.
    const Verification found = verify(graph, settings);
    if (!found.violation) return false;
    std::cout << found.violation->reason << " within " << found.schedules << " schedules\n"
              << found.violation->timeline << found.violation->replay << std::endl;
    return true;
  }

  bool by_verify() const { return violates({.schedules = 1'000'000}); }

  bool by_case(std::string_view text) const {
    return violates({.schedules = 1'000'000, .test = parse_case(text)});
  }

  // Both removals stop short of their CAS. Part of the way through the snapshot one lands, and its
  // thread looks at the other's key; then the other lands. That is too deep to come by chance.
  bool by_two_late_writers() const {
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

  // A writer stops short of its CAS on an edge of a hub. The hub is removed, and the first snapshot
  // starts a new era, so the second does not reserve it. While that one settles, the writer ends
  // and frees the hub.
  bool by_late_writer_of_a_removed_hub() const {
    const TestCase test = parse_case(
        "max_fail=20 | add_vertex 1, add_vertex 2, add_vertex 3, add_vertex 4, add_vertex 5,"
        "add_edge 1 1, add_edge 1 2, add_edge 1 3, add_edge 1 4, add_edge 1 5 |"
        "remove_edge 1 1, remove_vertex 6 | remove_vertex 1, hold, release, hold");
    for (std::uint64_t writer_steps = 20; writer_steps < 32; ++writer_steps) {
      for (std::uint64_t step = writer_steps + 1; step < 500; ++step) {
        const Schedule schedule = {{writer_steps, 1}, {step, 0}};
        if (violates({.test = test, .schedule = schedule})) return true;
      }
    }
    return false;
  }

  bool by_progress(Victim operation, Adversary adversary) const {
    return measure_series(graph.make_scheduled, operation, adversary).verdict() == Verdict::starved;
  }

  bool by_garbage() const {
    return measure_garbage(graph.make_scheduled).verdict == GarbageVerdict::unbounded;
  }

  const Implementation& graph;
};

struct Fault {
  std::string_view name;
  const Implementation& graph;
  bool (*is_caught)(const Implementation&);
};

constexpr Fault faults[] = {
#include "faults.inc"
};

// An edit that acted while it was switched off would pass for every other fault.
bool is_sound_without_faults() {
  const Checks lists{broken<wfgraph::BasicOwfWoh>}, tables{broken<wfgraph::BasicWfHash>};
  return !lists.violates({.schedules = 10'000}) && !lists.by_garbage() &&
         !tables.violates({.schedules = 10'000}) && !tables.by_two_late_writers() &&
         !tables.by_late_writer_of_a_removed_hub() &&
         !Checks{broken<TwoWayGraph>}.violates({.schedules = 5000});
}

}  // namespace
}  // namespace graphbench

int main(int argc, char** argv) {
  using namespace graphbench;
  if (argc != 2) return 2;
  planted::selected = argv[1];
  if (planted::is("none")) return is_sound_without_faults() ? 0 : 1;
  const Fault* fault = std::ranges::find(faults, planted::selected, &Fault::name);
  if (fault == std::end(faults)) return 2;

  // In a process of its own, as the verify command does it: a broken graph may well crash.
  const JobEnd end = run_isolated(
      [&](Heartbeat&) { return fault->is_caught(fault->graph) ? "caught" : "missed"; }, 900);
  std::cout << end.text << '\n';
  return end.text == "caught" || end.text.starts_with("crashed") ? 0 : 1;
}
