#pragma once

#include <span>
#include <string>

#include "harness/sweep/plan.hpp"

namespace graphbench {

/// The plan's cells, and how long `jobs` will take, as lines for a person or as JSON. To find out,
/// it times the loading of each implementation, for five seconds at most.
std::string dry_run(Plan plan, std::span<const Job> jobs, const Topology& topology, bool is_json);

}  // namespace graphbench
