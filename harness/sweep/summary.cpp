// The table that ends a sweep.
#include <algorithm>
#include <set>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "harness/results/progress_display.hpp"
#include "harness/sweep/sweep_results.hpp"
#include "workloads/io/text/ascii.hpp"

namespace graphbench {
namespace {

std::string run_details(const RunResult& run) {
  std::string text = fmt::format("{:>9} {:>8.1f}", run.end->edges,
                                 static_cast<double>(run.peak_rss_bytes) / (1 << 20));
  if (const auto latency = run.latency_ns.value_or(std::nullopt)) {
    text += fmt::format("  p50 {} p99.9 {} max {} ns", latency->p50, latency->p999, latency->max);
  }
  if (run.stall) text += "; others " + format_rate(run.stall->others_ops_per_second);
  return text;
}

/// In place of the figures of a cell with no valid run. One that only failed its check has a rate.
std::string failure_details(const CellResult& result) {
  std::vector<double> rates;
  for (const auto& [index, run] : result.runs) {
    if (run.measured && !run.was_suspended()) rates.push_back(run.measured->ops_per_second);
  }
  const auto summary = summarise(rates);
  return summary ? fmt::format("{:>11}  failed its check", format_rate(summary->mean))
                 : "     failed";
}

std::string summary_row(const Plan& plan, const CellResult& result, std::set<std::string>& notes) {
  const Cell& cell = result.cell;
  std::vector<const RunResult*> valid;
  for (const auto& [index, run] : result.runs) {
    if (run.is_valid()) valid.push_back(&*run.measured);
  }
  for (const RunResult* run : valid) {
    const std::uint64_t initial =
        plan.settings.warmup == 0 ? run->start.edges : plan.graph_of(cell).edges;
    if (2 * run->end->edges >= initial) continue;
    notes.insert(
        cell.keys == KeyPolicy::steady
            ? "A run lost over half of its edges: its mix removes more than it adds."
            : "A run ended with under half of its initial edges; --keys steady keeps them.");
  }
  const bool is_crowded = result.placement.oversubscribed || result.placement.quota_limited;
  if (is_crowded) notes.insert("* More threads than the CPUs, or the CPU quota, can run at once.");

  const auto is_disturbed = [](const RunResult* run) { return run->disturbed.has_value(); };
  const auto disturbed = std::ranges::count_if(valid, is_disturbed);
  if (disturbed > 0) {
    notes.insert(fmt::format("! {}: {} of {} runs disturbed ({}).", describe(cell), disturbed,
                             valid.size(),
                             *(*std::ranges::find_if(valid, is_disturbed))->disturbed));
  }

  const std::string row = fmt::format(
      "{:<11} {:>7}{} {:<8} {:<8} {:>5}{}", cell.implementation->name, cell.threads,
      is_crowded ? '*' : ' ', cell.mix.name, name_of(cell.keys),
      fmt::format("{}/{}", valid.size(), result.runs.size()), disturbed > 0 ? '!' : ' ');
  const auto rate = result.throughput();
  if (!rate) return row + failure_details(result) + row_ending(cell) + '\n';
  const std::string spread =
      rate->spread && rate->mean != 0
          ? fmt::format("{:.1f}%", 100 * rate->spread->ci95_half_width / rate->mean)
          : "-";
  return fmt::format("{}{:>11} {:>7} {}{}\n", row, format_rate(rate->mean), spread,
                     run_details(*valid.back()), row_ending(cell));
}

/// For a control, its twin. For any other cell, that of the first implementation.
const CellResult* base_of(const Cell& cell, const Plan& plan, const std::vector<CellResult>& all) {
  const Implementation* base = cell.is_control ? cell.implementation : plan.implementations.front();
  const auto found = std::ranges::find_if(all, [&](const CellResult& other) {
    return other.cell.implementation == base && !other.cell.is_control &&
           are_rivals(cell, other.cell) && other.cell.parameters == cell.parameters &&
           (other.cell.threads == cell.threads || base->is_sequential);
  });
  return found == all.end() ? nullptr : &*found;
}

/// Empty if no round has a valid run of both.
std::string ratio_row(const CellResult& result, const CellResult& base) {
  std::vector<RatePair> pairs;
  for (const auto& [index, run] : result.runs) {
    const auto partner = base.runs.find(index);
    if (partner != base.runs.end() && run.is_valid() && partner->second.is_valid()) {
      pairs.push_back({run.measured->ops_per_second, partner->second.measured->ops_per_second});
    }
  }
  const auto ratio = summarise_ratios(pairs);
  if (!ratio) return "";
  const Cell& cell = result.cell;
  const std::string name =
      fmt::format("{} / {}", cell.is_control ? "control" : cell.implementation->name,
                  base.cell.implementation->name);
  return fmt::format(
      "{:<23} {:>7}  {:<8} {:<8} {:>5} {:>#8.4g}  {}{}\n", name, cell.threads, cell.mix.name,
      name_of(cell.keys), pairs.size(), ratio->value,
      ratio->ci95 ? fmt::format("{:#.4g} to {:#.4g}", ratio->ci95->first, ratio->ci95->second)
                  : "-",
      row_ending(cell));
}

std::string ratio_table(const Plan& plan, const std::vector<CellResult>& cells) {
  std::string rows;
  for (const CellResult& result : cells) {
    const CellResult* base = base_of(result.cell, plan, cells);
    if (base != nullptr && base != &result) rows += ratio_row(result, *base);
  }
  if (rows.empty()) return "";
  return "\nratio                   threads  mix      keys     pairs    value  95% interval\n" +
         rows;
}

constexpr const char* work_heading = R"(
In percent:                             vertex calls that succeed    edge calls that succeed
impl        threads  mix      keys          add   remove contains      add   remove contains slow path
)";

std::string percentage(std::uint64_t part, std::uint64_t whole) {
  if (whole == 0) return "-";
  return fmt::format("{:.3g}", 100 * static_cast<double>(part) / static_cast<double>(whole));
}

/// What the operations of the valid runs did. One that fails is cheap, so a rate alone says little.
std::string work_row(const CellResult& result) {
  CountsByKind totals;
  NamedCounters counters;
  std::uint64_t ops = 0;
  for (const auto& [index, run] : result.runs) {
    if (!run.is_valid()) continue;
    ops += run.measured->ops;
    counters += run.measured->counters;
    for (std::size_t kind = 0; kind < op_kind_count; ++kind) {
      totals[kind].attempted += run.measured->operations[kind].attempted;
      totals[kind].succeeded += run.measured->operations[kind].succeeded;
    }
  }
  const Cell& cell = result.cell;
  if (ops == 0 || cell.is_control) return "";
  std::string row = fmt::format("{:<11} {:>7}  {:<8} {:<8}", cell.implementation->name,
                                cell.threads, cell.mix.name, name_of(cell.keys));
  for (const OperationCounts& kind : totals)
    row += fmt::format(" {:>8}", percentage(kind.succeeded, kind.attempted));
  return fmt::format("{} {:>9}{}\n", row, percentage(counters.slow_path(), ops), row_ending(cell));
}

std::string work_table(const std::vector<CellResult>& cells) {
  std::string rows;
  for (const CellResult& result : cells) rows += work_row(result);
  return rows.empty() ? "" : work_heading + rows;
}

/// The graph's own counters and the events, each over the operations of the valid runs.
std::string counts_line(const CellResult& result) {
  NamedCounters counters;
  EventCounts events = EventCounts::zero();
  double ops = 0;
  for (const auto& [index, run] : result.runs) {
    if (!run.is_valid()) continue;
    ops += static_cast<double>(run.measured->ops);
    counters += run.measured->counters;
    events += run.measured->events.value_or(EventCounts());
  }
  if (ops == 0) return "";

  std::vector<std::string> parts;
  const auto show = [&](std::string_view name, std::optional<std::uint64_t> sum) {
    if (!sum) return;
    parts.push_back(fmt::format("{} {:.4g}", io::printable(name), static_cast<double>(*sum) / ops));
  };
  for (const auto& [name, sum] : std::span(counters).subspan(NamedCounters::standard))
    show(name, sum);
  events.fields(show);
  return parts.empty() ? ""
                       : fmt::format("{}: {}\n", describe(result.cell), fmt::join(parts, ", "));
}

void note_coarse_turns(const CellResult& result, std::set<std::string>& notes) {
  for (const auto& [index, run] : result.runs) {
    if (!run.measured || !run.measured->turns) continue;
    if (run.measured->turns->group_size < run.measured->turns->rivals) {
      notes.insert("Some rivals took turns in smaller groups, so their ratios are less precise.");
    }
    if (run.measured->turns->kept_whole) {
      notes.insert(
          "Runs whose threads queue on a mutex were not cut into turns, so their ratios are less "
          "precise.");
    } else if (run.measured->turns->count < 4 && !run.was_suspended()) {
      notes.insert("Some runs had under four turns; a longer --duration would cancel more drift.");
    }
  }
}

}  // namespace

std::string SweepResults::summary() const {
  std::string table =
      "\nimpl        threads  mix      keys     valid       ops/s  ±95%   end edges peak MiB\n";
  std::string controls;
  std::string counts;
  std::set<std::string> notes;
  for (const CellResult& result : cells_) {
    if (result.runs.empty()) continue;
    (result.cell.is_control ? controls : table) += summary_row(plan_, result, notes);
    counts += counts_line(result);
    note_coarse_turns(result, notes);
  }
  if (!controls.empty()) table += "The control, timed again:\n" + controls;
  table += ratio_table(plan_, cells_) + work_table(cells_);
  if (!counts.empty()) table += "\nFor each operation:\n" + counts;
  for (const std::string& note : notes) table += note + '\n';
  return table;
}

}  // namespace graphbench
