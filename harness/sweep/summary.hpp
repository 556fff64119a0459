#pragma once

#include <span>
#include <string>

#include "harness/sweep/sweep_results.hpp"

namespace graphbench {

/// The table of the cells that have runs, and the notes that go with it.
std::string summary_table(const Plan& plan, std::span<const CellResult> cells);

}  // namespace graphbench
