#include "harness/sweep/sweep_results.hpp"

#include <algorithm>

#include "harness/sweep/records.hpp"
#include "harness/system/machine.hpp"

namespace graphbench {
namespace {

Json throughput_record(const std::optional<Summary>& summary) {
  Json record = {{"mean", nullptr}, {"median", nullptr}, {"stddev", nullptr}, {"ci95", nullptr}};
  if (!summary) return record;
  record["mean"] = summary->mean;
  record["median"] = summary->median;
  if (const auto spread = summary->spread) {
    record["stddev"] = spread->stddev;
    record["ci95"] = {summary->mean - spread->ci95_half_width,
                      summary->mean + spread->ci95_half_width};
  }
  return record;
}

}  // namespace

std::optional<Summary> CellResult::throughput() const {
  std::vector<double> rates;
  for (const auto& [index, run] : runs) {
    if (run.is_valid()) rates.push_back(run.measured->ops_per_second);
  }
  return summarise(rates);
}

SweepResults::SweepResults(const Plan& plan, const Topology& topology) : plan_(plan) {
  const std::optional<double> quota = cpu_quota();
  Placement placement;
  if (const auto memory = topology.memory_placement()) {
    placement.memory = memory->policy;
    placement.memory_nodes = memory->nodes;
    placement.memory_is_default = memory->is_default;
    placement.numa_balancing = memory->allows_balancing && has_numa_balancing();
  }
  for (const Cell& cell : plan.cells()) {
    placement.cpus = assign_cpus(topology.allowed_cpus(), plan.pin, cell.threads);
    placement.oversubscribed = cell.threads > topology.allowed_cpus().size();
    placement.quota_limited = quota && *quota < cell.threads;
    if (plan.turns) placement.slice_ms = plan.slice_ms(cell, topology);
    cells_.push_back({cell, placement});
  }
}

Json SweepResults::record() const {
  Json lists = {{"results", Json::array()}};
  for (const CellResult& result : cells_) {
    Json& list = lists.emplace(list_of(result.cell), Json::array()).first.value();
    if (result.runs.empty()) continue;
    Json entry = cell_record(result.cell, plan_);
    entry.update(result.placement);
    entry["throughput"] = throughput_record(result.throughput());
    for (const auto& [index, run] : result.runs) entry["runs"].push_back(run);
    list.push_back(std::move(entry));
  }
  return lists;
}

bool SweepResults::has_passed() const {
  return std::ranges::all_of(cells_, [](const CellResult& result) {
    return std::ranges::all_of(result.runs, [](const auto& run) { return run.second.is_valid(); });
  });
}

}  // namespace graphbench
