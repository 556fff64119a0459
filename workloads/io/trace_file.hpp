// Reads the traces that `graphbench replay` applies: one operation a line, as in `add_edge 1 2`.
#pragma once

#include <string>
#include <vector>

#include "workloads/operation.hpp"

namespace graphbench {

// "-" is standard input. Returns the whole trace, or throws InputError with "FILE:LINE: cause".
std::vector<Operation> read_trace_file(const std::string& path);

}  // namespace graphbench
