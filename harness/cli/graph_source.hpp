#pragma once

#include "harness/cli/arguments.hpp"
#include "harness/sweep/plan.hpp"

namespace graphbench {

/// The initial graph that the options ask for. A file is read here, and described on standard
/// error.
GraphSource choose_graph(const Arguments& arguments);

/// Throws InputError unless `--keys steady` can be run on it.
void require_steady_pairs(const GraphSource& graph);

}  // namespace graphbench
