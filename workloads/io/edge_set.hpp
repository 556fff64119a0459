#pragma once

#include <cstdint>
#include <vector>

#include "workloads/initial_graph.hpp"

namespace graphbench::io {

// Sorts a file's entries and collapses their repeats, in linear time. Returns the number of entries
// that added nothing. With `mirror` an entry stands for both directions, so 2 1 repeats 1 2.
std::uint64_t make_edge_set(std::vector<Arc>& entries, bool mirror);

}  // namespace graphbench::io
