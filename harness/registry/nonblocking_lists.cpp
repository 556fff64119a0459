// The paper's lock-free baseline and its four wait-free graphs.
#include <array>

#include "baselines/nb.hpp"
#include "harness/registry/entries.hpp"

namespace graphbench {

std::span<const Implementation> nonblocking_lists() {
  using enum Family;
  static constexpr std::array implementations = {
      schedulable<NonBlocking>("nb", paper, "lock-free"),
      schedulable<wfgraph::BasicWfWoh>("wf-woh", paper, "wait-free; lookups only read"),
      schedulable<wfgraph::BasicWfWh>("wf-wh", paper, "wait-free; lookups are helped"),
      schedulable<wfgraph::BasicOwfWoh>("owf-woh", paper, "wf-woh with a lock-free fast path"),
      schedulable<wfgraph::BasicOwfWh>("owf-wh", paper, "wf-wh with a lock-free fast path"),
  };
  return implementations;
}

}  // namespace graphbench
