// Projections as JSON, and as a table for people. docs/simulation.md describes the fields.
#pragma once

#include <string>

#include "harness/results/entries.hpp"
#include "harness/simulate/projection.hpp"
#include "harness/sweep/plan.hpp"

namespace graphbench {

Entry projected_entry(const Cell& cell, const Plan& plan, const Projection& projection);
Entry failed_projection(const Cell& cell, const Plan& plan, const std::string& error);

std::string projection_heading(const Machine& machine);

}  // namespace graphbench
