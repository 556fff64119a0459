// Plans, cells and runs as they stand in a results file.
#pragma once

#include <cstdint>
#include <string>

#include "harness/json.hpp"
#include "harness/sweep/plan.hpp"

namespace graphbench {

Json plan_record(const Plan& plan);

/// With no runs yet. `context` is the document's.
Json cell_record(const Cell& cell, const Plan& plan, const std::vector<unsigned>& cpus,
                 const Json& context);

bool is_record_of(const Json& record, const Cell& cell);

Json run_record(unsigned index, const Plan& plan, const RunResult& result);
Json failed_run_record(unsigned index, const Plan& plan, const std::string& error);

/// Adds the run, and works out the cell's throughput anew.
void add_run(Json& cell, Json run);

}  // namespace graphbench
