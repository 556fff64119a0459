// wfgraph's hashed graph, with a value on each edge.
#include "harness/registry/entries.hpp"

namespace graphbench {

template <class Sync>
using ValuedTables = wfgraph::BasicWfHashOf<Sync, Value, wfgraph::Direction::out>;

std::span<const Implementation> valued_tables() {
  static constexpr Implementation implementation = by_name_only(schedulable<ValuedTables>(
      "wf-hash-values", Family::other, "the same, with a value on each edge"));
  return {&implementation, 1};
}

}  // namespace graphbench
