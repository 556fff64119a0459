// Judges whether a thread that falls idle takes garbage with it.
#pragma once

#include <cstddef>

#include "harness/graph/any_graph.hpp"

namespace graphbench {

struct IdleGarbage {
  bool is_bounded() const { return 2 * kept_bytes <= removed_bytes; }

  std::size_t removed_bytes = 0;  // What each thread's hubs took, with their targets.
  std::size_t kept_bytes = 0;     // How much the graph grew for each of them.
};

/// Threads in turn remove some hubs while those are held, by a stopped lookup or by a snapshot, and
/// then fall idle.
IdleGarbage measure_idle_garbage(GraphFactory make);

}  // namespace graphbench
