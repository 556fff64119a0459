#include "harness/sweep/dry_run.hpp"

#include <algorithm>
#include <map>
#include <tuple>
#include <utility>

#include "harness/results/progress_display.hpp"
#include "harness/sweep/records.hpp"
#include "harness/sweep/run_process.hpp"
#include "harness/system/console.hpp"

namespace graphbench {
namespace {

constexpr double trial_patience_seconds = 5;

/// How many times as long as its first `beats` the untimed part of a run takes. A run beats once
/// for each operation of the loading and the warm-up, and for each vertex of each census.
double whole_over_part(const Plan& plan, const Cell& cell, double beats) {
  const double vertices = plan.graph_of(cell).vertices;
  const auto others = static_cast<double>(plan.graph_of(cell).edges + plan.settings.warmup);
  const double censuses = plan.settings.warmup > 0 ? 3 : 2;
  // A list that holds only some of its vertices is that much quicker to walk.
  const bool is_short_list = cell.implementation->family == Family::paper && beats < vertices;
  return std::max(1.0, ((1 + censuses) * vertices + others) / beats) *
         (is_short_list ? 2 * vertices / beats : 1);
}

/// What a run takes beyond its duration. `trial` is the plan with next to no duration.
double untimed_seconds(const Plan& trial, Cell cell, const Topology& topology) {
  cell.threads = 1;
  const Stopwatch stopwatch;
  RunProcess process(trial, cell, 0, topology);
  double before_loading = 0;
  for (;;) {
    if (const auto end = process.child().watch(10)) {
      const Run run = process.result_of(*end);
      if (!run.measured) say("A trial run of {} failed: {}\n", describe(cell), *run.error);
      return stopwatch.seconds();
    }
    const auto beats = static_cast<double>(process.child().beats());
    if (beats == 0) before_loading = stopwatch.seconds();
    const double loading = stopwatch.seconds() - before_loading;
    if (beats > 0 && loading > trial_patience_seconds) {
      return before_loading + loading * whole_over_part(trial, cell, beats);
    }
  }
}

}  // namespace

std::string dry_run(Plan plan, std::span<const Job> jobs, const Topology& topology, bool is_json) {
  const std::vector<Cell> cells = plan.cells();
  std::string lines;
  Json listed = Json::array();
  const bool varies = std::ranges::any_of(cells, [](auto& one) { return !one.variation.empty(); });
  for (const Cell& cell : cells) {
    lines += describe(cell) + '\n';
    listed.push_back({{"impl", cell.implementation->name},
                      {"threads", cell.threads},
                      {"mix", cell.mix.name},
                      {"keys", name_of(cell.keys)},
                      {"control", cell.is_control},
                      {"slice_ms", plan.turns ? Json(plan.slice_ms(cell, topology)) : Json()}});
    if (varies) listed.back().update(conditions_record(cell, plan));
  }

  // From here on the plan is that of the trials.
  const double duration = std::exchange(plan.settings.duration, 0.001);
  plan.settings.stall_ms = 0;
  plan.turns = {};
  std::map<std::tuple<const Implementation*, KeyPolicy, std::size_t>, double> untimed;
  double seconds = 0;
  for (const Job job : jobs) {
    const Cell& cell = cells[job.cell];
    const auto [trial, is_new] = untimed.try_emplace({cell.implementation, cell.keys, cell.graph});
    if (is_new) trial->second = untimed_seconds(plan, cell, topology);
    seconds += duration + trial->second;
  }

  if (is_json) {
    return to_text({{"cells", listed},
                    {"runs", jobs.size()},
                    {"duration", duration},
                    {"estimated_seconds", seconds}});
  }
  return fmt::format("{}{} cells, {} runs of {:g} s to do: about {}, loading included\n", lines,
                     cells.size(), jobs.size(), duration, format_duration(seconds));
}

}  // namespace graphbench
