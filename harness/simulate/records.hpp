// Projections as JSON, and as a table for people. docs/simulation.md describes the fields.
#pragma once

#include <string>

#include "harness/json.hpp"
#include "harness/simulate/projection.hpp"
#include "harness/sweep/plan.hpp"

namespace graphbench {

/// What was simulated. It has no `runs`, which are what makes an entry a measurement.
Json simulated_cell_record(const Cell& cell, const Plan& plan);

/// The figures, to go beside those fields.
Json projection_record(const Projection& projection);

std::string projection_table(const Json& document);

}  // namespace graphbench
