// A plan as a results file has it.
#pragma once

#include "harness/results/json.hpp"
#include "harness/sweep/plan.hpp"

namespace graphbench {

Json graph_record(const GraphSource& graph);
Json plan_record(const Plan& plan);

/// The field of the document that lists the cell.
inline const char* list_of(const Cell& cell) { return cell.is_control ? "controls" : "results"; }

/// The cell's graph, pinning and parameters, which a simulation states too.
Json conditions_record(const Cell& cell, const Plan& plan);

/// What the cell is, and all the conditions that it runs under.
Json cell_record(const Cell& cell, const Plan& plan);

}  // namespace graphbench
