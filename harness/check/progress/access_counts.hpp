// What an operation does to shared memory, as a guide to scaling on machines that we do not have.
#pragma once

#include <array>

#include "harness/graph/any_graph.hpp"

namespace graphbench {

struct AccessCounts {
  /// Means for one operation.
  struct Kind {
    double reads = 0;
    double writes = 0;
    double rmws = 0;
    double foreign_writes = 0;  // Writes and RMWs on cache lines that the other thread writes too.
  };

  std::array<Kind, op_kind_count> kinds;
  double busiest_line_writes = 0;  // On the most written of those lines, for each operation.
};

/// Two threads take turns at whole operations of the equal mix, under uniform keys, on a thousand
/// vertices.
AccessCounts count_accesses(GraphFactory make);

}  // namespace graphbench
