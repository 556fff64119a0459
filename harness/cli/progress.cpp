#include <fmt/format.h>
#include <fmt/ranges.h>
#include <nlohmann/json.hpp>

#include "harness/check/progress/access_counts.hpp"
#include "harness/check/progress/garbage.hpp"
#include "harness/check/progress/progress.hpp"
#include "harness/cli/commands.hpp"
#include "harness/document.hpp"
#include "harness/system/files.hpp"
#include "harness/system/isolation.hpp"

namespace graphbench {
namespace {

constexpr const char* progress_introduction = R"(Usage: graphbench progress [--impl LIST]

Counts one operation's steps as an adversary interferes with it more and more, and judges each
implementation bounded, starved or blocked. For one that is starved, it prints the schedule.
It also tells whether the garbage stays bounded while a thread is stopped inside an operation.
)";

constexpr OptionSpec progress_options[] = {
    {"impl", "LIST", "names from 'graphbench list', paper or all [all that can be scheduled]"},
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
  return record;
}

Json progress_record(const Implementation& implementation, Heartbeat& heartbeat) {
  const auto all_series =
      measure_progress(implementation.make_scheduled, [&] { heartbeat.beat(); });
  Json record = {{"impl", implementation.name},
                 {"verdict", name_of(overall_verdict(all_series))},
                 {"outrun", Json::array()}};
  for (const Series& series : all_series) {
    // Apart, since readers of `series` know six operations and three adversaries.
    const bool is_on_snapshots =
        series.operation == taking_a_snapshot || series.adversary == Adversary::snapshot;
    record[is_on_snapshots ? "snapshot_series" : "series"].push_back(series_record(series));
    if (series.adversary == Adversary::outrun && series.verdict() != Verdict::bounded) {
      record["outrun"].push_back(name_of(series.operation));
    }
  }
  record["garbage"] = garbage_record(measure_garbage(implementation.make_scheduled));
  heartbeat.beat();
  const AccessCounts counts = count_accesses(implementation.make_scheduled);
  for (std::size_t kind = 0; kind < op_kind_count; ++kind) {
    const auto [reads, writes, rmws, foreign_writes] = counts.kinds[kind];
    record["accesses"][std::string(op_kind_names[kind])] = {
        {"reads", reads}, {"writes", writes}, {"rmws", rmws}, {"foreign_writes", foreign_writes}};
  }
  record["busiest_line_writes"] = counts.busiest_line_writes;
  return record;
}

std::vector<Json> all_series_of(const Json& record) {
  auto all = record["series"].get<std::vector<Json>>();
  for (const Json& series : record.value("snapshot_series", Json::array())) all.push_back(series);
  return all;
}

std::string progress_summary(const Json& record) {
  std::uint64_t most_steps = 0;
  for (const Json& series : all_series_of(record)) {
    if (series["adversary"] == "outrun") continue;
    most_steps = std::max(most_steps, series["points"].back()["steps"].get<std::uint64_t>());
  }
  const auto outrun = record["outrun"].get<std::vector<std::string>>();
  return fmt::format(
      "{:<8} {:>6} steps at most; garbage under a stall: {:<12} outrun by new keys: {}",
      record["verdict"].get<std::string>(), most_steps,
      record["garbage"]["verdict"].get<std::string>() + ";",
      outrun.empty() ? "nothing" : fmt::format("{}", fmt::join(outrun, " ")));
}

/// The first is enough to show; the JSON has them all.
void print_starving_schedule(const Json& record) {
  if (record["verdict"] != "starved") return;
  for (const Json& series : all_series_of(record)) {
    if (!series.contains("schedule")) continue;
    fmt::print(stderr, "\nA schedule that starves {} in {}:\n{}",
               series["operation"].get<std::string>(), record["impl"].get<std::string>(),
               series["schedule"].get<std::string>());
    return;
  }
}

int run_progress(const Arguments& arguments) {
  const auto chosen = arguments.implementations_that("graphs that can be scheduled here",
                                                     &Implementation::is_schedulable);
  Json document = new_document("progress", arguments.command_line(), Topology());
  document["results"] = Json::array();
  int status = 0;
  for (const Implementation* implementation : chosen) {
    const JobEnd end = run_isolated(
        [&](Heartbeat& heartbeat) { return to_text(progress_record(*implementation, heartbeat)); },
        check_timeout_seconds);
    if (end.kind == JobEnd::Kind::returned) {
      document["results"].push_back(Json::parse(end.text));
      fmt::print(stderr, "{:<11} {}\n", implementation->name,
                 progress_summary(document["results"].back()));
    } else {
      fmt::print(stderr, "{:<11} FAILED: {}\n", implementation->name, end.text);
      status = 1;
    }
  }
  for (const Json& record : document["results"]) print_starving_schedule(record);
  print_output(to_text(document));
  return status;
}

}  // namespace

const Command progress_command = {{progress_introduction, progress_options}, run_progress};

}  // namespace graphbench
