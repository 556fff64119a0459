// wfgraph's hashed graph, with a value on each edge.
#include "harness/registry/entries.hpp"

namespace graphbench {

template <class Sync>
using ValuedTables = wfgraph::BasicWfHashOf<Sync, Value, wfgraph::Direction::out>;

std::span<const Implementation> valued_tables() {
#ifdef GRAPHBENCH_SANITIZED  // It is slow to compile there, and wf-hash-both has all of its code.
  return {};
#else
  static constexpr Implementation implementation = by_name_only(schedulable<ValuedTables>(
      "wf-hash-values", Family::other, "the same, with a value on each edge"));
  return {&implementation, 1};
#endif
}

}  // namespace graphbench
