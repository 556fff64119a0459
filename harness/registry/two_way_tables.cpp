// wfgraph's hashed graph, with values and in-edges.
#include "harness/registry/entries.hpp"

namespace graphbench {

template <class Sync>
using TwoWayTables = wfgraph::BasicWfHashOf<Sync, Value, wfgraph::Direction::both>;

std::span<const Implementation> two_way_tables() {
  static constexpr Implementation implementation = by_name_only(schedulable<TwoWayTables>(
      "wf-hash-both", Family::other, "the same, with values and in-edges"));
  return {&implementation, 1};
}

}  // namespace graphbench
