// Names the lines that threads fight over. It knows no graph's types: a line goes by what its page
// was allocated for, and by the place in the source that wrote it last.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "harness/simulate/model/memory_system.hpp"

namespace graphbench {

/// Lines that hold the same kind of thing.
struct ContendedLines {
  std::string holds;
  std::string written_by;  // A function, with its file and line.
  std::uint64_t lines = 0;
  double ns = 0;
  double hottest_line_ns = 0;
};

void forget_contention(MemorySystem& memory);

/// The few kinds that have cost the most time, the worst first.
std::vector<ContendedLines> most_contended(MemorySystem& memory, const SimulatedHeap& heap);

}  // namespace graphbench
