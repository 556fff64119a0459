// Plans, cells and runs as they stand in a results file.
#pragma once

#include <cstdint>
#include <string>

#include "harness/json.hpp"
#include "harness/sweep/plan.hpp"

namespace graphbench {

Json graph_record(const GraphSource& graph);
Json plan_record(const Plan& plan);

/// With no runs yet. `context` is the document's.
Json cell_record(const Cell& cell, const Plan& plan, const Topology& topology, const Json& context);

/// A cell's `throughput`, from its `runs`.
Json throughput_record(const Json& runs);

Json run_record(unsigned index, std::uint64_t seed, const RunSettings& settings,
                const RunResult& result);
Json failed_run_record(unsigned index, std::uint64_t seed, const std::string& error);

/// A record on one line. Bytes that are not UTF-8, as in a file's name, are replaced.
std::string to_line(const Json& record);

}  // namespace graphbench
