#include "harness/check/progress/progress.hpp"
#include <fmt/ranges.h>

#include "harness/check/progress/access_counts.hpp"
#include "harness/check/progress/garbage.hpp"
#include "harness/cli/commands.hpp"
#include "harness/cli/shared_options.hpp"
#include "harness/results/document.hpp"
#include "harness/results/entries.hpp"

namespace graphbench {
namespace {

constexpr const char* progress_introduction = R"(Usage: graphbench progress [OPTIONS]

Counts one operation's steps as an adversary interferes with it more and more, and judges each
implementation bounded, starved or blocked. For one that is starved, it prints the schedule.
It also tells whether the garbage stays bounded while a thread is stopped or idle.
)";

struct ProgressFindings {
  std::vector<Series> series;
  Garbage garbage;
  AccessCounts accesses;

  /// The operations that lose to insertions ahead of their walk.
  std::vector<std::string_view> outrun() const {
    std::vector<std::string_view> names;
    for (const Series& one : series) {
      if (one.adversary != Adversary::outrun || one.verdict() == Verdict::bounded) continue;
      names.push_back(name_of(one.operation));
    }
    return names;
  }
};

Json series_record(const Series& series) {
  Json record = {{"operation", name_of(series.operation)},
                 {"adversary", name_of(series.adversary)},
                 {"verdict", name_of(series.verdict())}};
  for (std::size_t level = 0; level < interference_levels.size(); ++level) {
    record["points"].push_back(
        {{"interference", interference_levels[level]}, {"steps", series.steps[level]}});
  }
  if (!series.schedule.empty()) record["schedule"] = series.schedule;
  return record;
}

Json garbage_record(const Garbage& garbage) {
  Json record = {{"verdict", name_of(garbage.verdict)},
                 {"peak_bytes", garbage.peak_bytes},
                 {"stops", garbage.stops}};
  if (const auto& stop = garbage.culprit) {
    record["culprit"] = {{"operation", name_of(stop->operation)},
                         {"max_fail", stop->max_fail},
                         {"steps", stop->steps}};
  }
  if (const auto& idle = garbage.idle) {
    record["idle_thread"] = {{"removed_bytes", idle->removed_bytes},
                             {"kept_bytes", idle->kept_bytes}};
  }
  return record;
}

// Apart, since a reader of each list knows only the victims and adversaries that it began with.
const char* list_of(const Series& series) {
  if (std::holds_alternative<ValueOp>(series.operation)) return "value_series";
  if (series.operation == releasing_a_snapshot) return "release_series";
  const bool is_on_snapshots =
      series.operation == taking_a_snapshot || series.adversary == Adversary::snapshot;
  return is_on_snapshots ? "snapshot_series" : "series";
}

Json progress_record(std::string_view name, const ProgressFindings& found) {
  Json record = {{"impl", name},
                 {"verdict", name_of(overall_verdict(found.series))},
                 {"outrun", found.outrun()}};
  for (const Series& series : found.series) {
    record[list_of(series)].push_back(series_record(series));
  }
  record["garbage"] = garbage_record(found.garbage);
  for (std::size_t kind = 0; kind < op_kind_count; ++kind) {
    const auto [reads, writes, rmws, foreign_writes] = found.accesses.kinds[kind];
    record["accesses"][std::string(op_kind_names[kind])] = {
        {"reads", reads}, {"writes", writes}, {"rmws", rmws}, {"foreign_writes", foreign_writes}};
  }
  record["busiest_line_writes"] = found.accesses.busiest_line_writes;
  return record;
}

std::string progress_row(std::string_view name, const ProgressFindings& found) {
  std::uint64_t most_steps = 0;
  for (const Series& series : found.series) {
    if (series.adversary != Adversary::outrun)
      most_steps = std::max(most_steps, series.steps.back());
  }
  const auto outrun = found.outrun();
  return fmt::format(
      "{:<11} {:<8} {:>6} steps at most; garbage under a stall: {:<12} outrun by new keys: {}",
      name, name_of(overall_verdict(found.series)), most_steps,
      fmt::format("{};", name_of(found.garbage.verdict)),
      outrun.empty() ? "nothing" : fmt::format("{}", fmt::join(outrun, " ")));
}

/// The first is enough to show; the JSON has them all.
std::string starving_schedule(std::string_view name, const std::vector<Series>& all) {
  if (overall_verdict(all) != Verdict::starved) return "";
  for (const Series& series : all) {
    if (series.schedule.empty()) continue;
    return fmt::format("\nA schedule that starves {} in {}:\n{}", name_of(series.operation), name,
                       series.schedule);
  }
  return "";
}

EntryJob progress_job(const Implementation& graph) {
  const auto work = [&graph](Heartbeat& heartbeat) {
    ProgressFindings found;
    found.series = measure_progress(graph.make_scheduled, [&] { heartbeat.beat(); });
    found.garbage = measure_garbage(graph.make_scheduled, [&] { heartbeat.beat(); });
    heartbeat.beat();
    found.accesses = count_accesses(graph.make_scheduled);
    return Entry{progress_record(graph.name, found), true,
                 std::string(name_of(overall_verdict(found.series))),
                 progress_row(graph.name, found), starving_schedule(graph.name, found.series)};
  };
  // Apart, since readers of `results` expect a verdict in each entry.
  const auto on_failure = [&graph](const JobEnd& end) {
    return Entry{.record = {{"impl", graph.name}, {"error", end.text}},
                 .outcome = end.text,
                 .row = fmt::format("{:<11} FAILED: {}", graph.name, end.text),
                 .list = "failures"};
  };
  return {std::string(graph.name), work, on_failure};
}

}  // namespace

int progress_command(CommandLine& line) {
  Implementations chosen;
  Destination destination;
  add_impl_option(line, chosen, "all").shown_default = "all that can be scheduled";
  add_output_options(line, destination);
  if (!line.parse(progress_introduction)) return 0;
  keep_qualified(line, chosen, "graphs that can be scheduled here",
                 &Implementation::is_schedulable);

  ResultsFile file(destination);
  EntryJobs plan;
  for (const Implementation* graph : chosen) plan.jobs.push_back(progress_job(*graph));
  return record_entries(file, new_document("progress", line.typed(), Topology()), plan);
}

}  // namespace graphbench
