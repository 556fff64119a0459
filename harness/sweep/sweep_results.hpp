// The runs of a sweep that is under way.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "harness/results/results_file.hpp"
#include "harness/sweep/plan.hpp"
#include "harness/sweep/run.hpp"

namespace graphbench {

/// Where a cell's threads and pages were put, and for how long at a time.
struct Placement {
  std::optional<std::string> memory;
  std::vector<unsigned> memory_nodes;
  std::optional<bool> memory_is_default;
  std::optional<bool> numa_balancing;
  std::vector<unsigned> cpus;
  bool oversubscribed = false;
  bool quota_limited = false;
  std::optional<double> slice_ms;

  GRAPHBENCH_FIELDS(memory, memory_nodes, memory_is_default, numa_balancing, cpus, oversubscribed,
                    quota_limited, slice_ms)
};

struct CellResult {
  Cell cell;
  Placement placement;
  std::map<std::uint64_t, Run> runs = {};  // By index.

  /// Of the valid runs.
  std::optional<Summary> throughput() const;
};

class SweepResults final : public Findings {
 public:
  SweepResults(const Plan& plan, const Topology& topology);

  /// In the order of Plan::cells(), whatever the order of their runs.
  std::vector<CellResult>& cells() { return cells_; }

  /// Takes over the runs and the context of the results file at `path`. `head` is that of this
  /// sweep. Throws InputError if going on would lose a run, or mix it with unlike ones.
  void resume_from(const std::string& path, Json& head);

  /// A cell appears once it has a run.
  Json record() const override;
  std::string summary() const override;
  bool has_passed() const override;

 private:
  const Plan& plan_;
  std::vector<CellResult> cells_;
};

}  // namespace graphbench
