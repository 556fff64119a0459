#include "harness/simulate/records.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "harness/results/conversions.hpp"
#include "harness/results/progress_display.hpp"
#include "harness/sweep/records.hpp"
#include "workloads/io/text/ascii.hpp"

namespace graphbench {
namespace {

double share_of(const Interval& interval, double ns) {
  return std::round(1e4 * ns / interval.thread_ns()) / 1e4;
}

/// The least and the greatest rate with any one constant changed.
std::optional<std::pair<double, double>> range_of(const Projection& projection) {
  if (projection.sensitivities.empty()) return std::nullopt;
  double least = projection.interval.ops_per_second();
  double most = least;
  for (const auto& [constant, halved, doubled] : projection.sensitivities) {
    least = std::min({least, halved, doubled});
    most = std::max({most, halved, doubled});
  }
  return std::pair(least, most);
}

double reads_per_op(const Interval& interval) {
  return static_cast<double>(interval.reads) / static_cast<double>(interval.operations);
}

// A search follows a link to a node, and reads that. With fewer reads than those two, the graph's
// data is in memory that the model cannot see, and so costs nothing.
std::optional<std::string> warning_of(const Interval& interval) {
  if (reads_per_op(interval) >= 2) return std::nullopt;
  return fmt::format(
      "an operation makes only {:.2f} reads through Sync, too few to model: other memory is taken "
      "to be free, so the projection is likely to be far too fast",
      reads_per_op(interval));
}

std::string row_of(const Cell& cell, std::string_view figures) {
  return fmt::format("{:<8} {:>7}  {:<8} {:<8}{}{}", cell.implementation->name, cell.threads,
                     cell.mix.name, name_of(cell.keys), figures, row_ending(cell));
}

std::string row_figures(const Projection& projection) {
  const Interval& interval = projection.interval;
  const auto range = range_of(projection);
  std::string row = fmt::format(
      "{:>8.4g} {:>17}", interval.ops_per_second() / 1e6,
      range ? fmt::format("{:.4g} to {:.4g}", range->first / 1e6, range->second / 1e6) : "-");
  for (const double ns : interval.time.values) {
    row += fmt::format(" {:>4.0f}", 100 * share_of(interval, ns));
  }
  if (projection.contended.empty()) return row + "  -";
  return fmt::format("{}  {}", row, projection.contended.front().holds);
}

// It has no `runs`, which are what makes an entry a measurement.
Json simulated_cell_record(const Cell& cell, const Plan& plan) {
  Json record = {{"impl", cell.implementation->name},
                 {"threads", cell.threads},
                 {"mix", cell.mix.name},
                 {"keys", name_of(cell.keys)},
                 {"projected", true}};
  record.update(conditions_record(cell, plan));
  record["seed"] = plan.seed;
  record["valid"] = false;
  record["error"] = nullptr;
  record["ops_per_second"] = nullptr;
  return record;
}

Json projection_record(const Projection& projection) {
  const Interval& interval = projection.interval;
  Json record = {{"valid", true},
                 {"ops_per_second", interval.ops_per_second()},
                 {"range", range_of(projection)},
                 {"sensitivity", nullptr},
                 {"simulated_ops", interval.operations},
                 {"simulated_seconds", interval.ns / 1e9},
                 {"reads_per_op", reads_per_op(interval)},
                 {"warning", warning_of(interval)},
                 {"settling_updates", projection.settling_updates},
                 {"end", projection.end},
                 {"cpus", projection.cpus}};

  for (const auto& [constant, halved, doubled] : projection.sensitivities) {
    const std::string name(constant_names.at(static_cast<std::size_t>(constant)));
    record["sensitivity"][name] = {{"halved", halved}, {"doubled", doubled}};
  }

  const auto& time = interval.time.values;
  for (std::size_t activity = 0; activity < time.size(); ++activity) {
    record["time"][std::string(activity_names[activity])] = share_of(interval, time[activity]);
  }
  record["contended_lines"] = Json::array();
  for (const ContendedLines& kind : projection.contended) {
    record["contended_lines"].push_back(
        {{"holds", kind.holds},
         {"written_by", kind.written_by},
         {"lines", kind.lines},
         {"share", share_of(interval, kind.ns)},
         {"hottest_line_share", share_of(interval, kind.hottest_line_ns)}});
  }
  return record;
}

}  // namespace

Entry projected_entry(const Cell& cell, const Plan& plan, const Projection& projection) {
  Json record = simulated_cell_record(cell, plan);
  record.update(projection_record(projection));
  const auto warning = warning_of(projection.interval);
  return {record, true, format_rate(projection.interval.ops_per_second()) + " ops/s",
          row_of(cell, row_figures(projection)),
          warning ? fmt::format("Warning: {}: {}.\n", describe(cell), *warning) : ""};
}

Entry failed_projection(const Cell& cell, const Plan& plan, const std::string& error) {
  Json record = simulated_cell_record(cell, plan);
  record["error"] = error;
  return {record, false, error, row_of(cell, "FAILED: " + error)};
}

std::string projection_heading(const Machine& machine) {
  return fmt::format(
      "Projected for the machine '{}', not measured. Times are in percent.\n"
      "impl     threads  mix      keys     M ops/s             range work  hit miss move wait redo "
      "help  most contended\n",
      io::printable(machine.name));
}

}  // namespace graphbench
