// wfgraph's hashed graph.
#include <array>

#include "harness/registry/entries.hpp"

namespace graphbench {

std::span<const Implementation> hash_tables() {
  using enum Family;
  static constexpr std::array implementations = {
      schedulable<wfgraph::BasicWfHash>("wf-hash", other, "wait-free, in expected constant time"),
  };
  return implementations;
}

}  // namespace graphbench
