#include <fcntl.h>

#include <cerrno>
#include <filesystem>
#include <limits>
#include <system_error>

#include "harness/check/linearizability/verify.hpp"
#include "harness/cli/commands.hpp"
#include "harness/cli/shared_options.hpp"
#include "harness/results/document.hpp"
#include "harness/results/entries.hpp"
#include "workloads/input_error.hpp"

namespace graphbench {
namespace {

constexpr const char* verify_introduction = R"(Usage: graphbench verify [OPTIONS]

Checks that histories are linearizable: small cases under a deterministic scheduler, and longer
ones on real threads. Exit status 1 means a violation.

Examples:
  graphbench verify --impl wf-hash --schedules 1000000
  graphbench verify --impl printed-wf
  graphbench verify --impl nb --seconds 1 --case '| add_vertex 1 | add_edge 1 1 | remove_vertex 1'
  graphbench verify --seconds 1 --case '| | add_vertex 1 | hold, contains_vertex 1, release by csr'
)";

void add_verify_options(CommandLine& line, VerifySettings& settings) {
  line.number({"seconds", "S", "shared among the implementations"}, settings.seconds, 0.001, 1e7);
  line.number({"schedules", "N", "for each implementation, in place of --seconds"},
              settings.schedules.emplace(), 1, std::numeric_limits<std::uint64_t>::max())
      .shown_default = "";
  add_seed_option(line, settings.seed, "of the cases and their schedules");
  line.add({"no-snapshots", "", "leave snapshots out of the random cases",
            [&](const std::string&) { settings.allows_snapshots = false; }});
  line.add({"case", "TEXT", "only this case: 'SETTINGS | SETUP | THREAD | THREAD ...'",
            [&](const std::string& text) { settings.test = parse_case(text); }});
  line.add({"schedule", "TEXT", "only this schedule of --case", [&](const std::string& text) {
              if (!settings.test) throw InputError("--schedule needs --case");
              settings.schedule = parse_schedule(text);
            }});
}

void keep_checkable(const CommandLine& line, Implementations& chosen,
                    const std::optional<TestCase>& test) {
  const Extras needed = test ? test->needed_extras() : Extras{};
  if (needed.in_edges) {
    keep_qualified(line, chosen,
                   "graphs with in-edges, such as wf-hash-both, since --case reads them",
                   &Implementation::has_in_edges);
  }
  if (needed.values) {
    keep_qualified(line, chosen,
                   "graphs with values, such as wf-hash-values, since --case uses them",
                   &Implementation::has_values);
  }
  if (needed.any() && chosen.empty()) {
    throw InputError(fmt::format("--case needs a graph that is chosen by name: add --impl {}",
                                 needed.in_edges ? "wf-hash-both" : "wf-hash-values"));
  }
  if (test && test->needs_the_library()) {
    keep_qualified(line, chosen,
                   "the library's graphs, since --case is watched, traverses or refuses memory",
                   &Implementation::is_from_library);
  }
  if (!test) {
    keep_qualified(line, chosen, "graphs here, not yardsticks", &Implementation::is_graph);
  } else if (test->takes_snapshots()) {
    keep_qualified(line, chosen, "graphs that have snapshots, since --case takes one",
                   &Implementation::can_schedule_snapshots);
  } else {
    keep_qualified(line, chosen, "graphs that can be scheduled, with --case",
                   &Implementation::is_schedulable);
  }
}

void require_usable_keys(const Implementation& implementation, const VerifySettings& settings) {
  if (implementation.is_printed && settings.test && settings.test->has_extreme_key()) {
    throw InputError(
        fmt::format("--case: {} keeps the least and the greatest 64-bit key for its sentinels",
                    implementation.name));
  }
}

int open_histories(const std::string& path, const Destination& destination) {
  if (path.empty()) return -1;
  const auto resolved = [](const std::string& name) {
    std::error_code ignored;
    return std::filesystem::weakly_canonical(std::filesystem::absolute(name, ignored), ignored);
  };
  if (!destination.path.empty() && !is_stream(path) &&
      resolved(path) == resolved(destination.path)) {
    throw InputError("--histories and --out name the same file");
  }
  if (holds_data(path) && !destination.overwrite) {
    throw InputError(fmt::format("--histories: {} exists; add --overwrite to replace it", path));
  }
  const int file = open(path.c_str(), O_WRONLY | O_CREAT | O_TRUNC, 0666);
  if (file >= 0) return file;
  throw InputError(fmt::format("--histories takes a file that can be written; {}: {}", path,
                               std::generic_category().message(errno)));
}

Entry verify_entry(std::string_view name, const Verification& found, std::uint64_t histories) {
  const auto& violation = found.violation;
  Entry entry{
      {{"impl", name},
       {"histories", histories},
       {"schedules", found.schedules},
       {"threaded", found.threaded},
       {"large_cases", found.large},
       {"violations", violation ? 1 : 0}},
      !violation,
      violation ? violation->reason : "no violation",
      fmt::format("{:<11} {:>9} schedules, {:>6} histories on real threads, {:>5} large cases: {}",
                  name, found.schedules, found.threaded, found.large,
                  violation ? "VIOLATION" : "no violation")};
  if (!violation) return entry;
  const auto& [reason, timeline, replay] = *violation;
  entry.record["violation"] = {{"reason", reason}, {"timeline", timeline}, {"replay", replay}};
  entry.details = fmt::format("\n{}: {}\n\n{}\nTo replay it: {}\n", name, reason, timeline, replay);
  return entry;
}

EntryJob verify_job(const Implementation& graph, const VerifySettings& asked, int histories) {
  const auto work = [&graph, &asked, histories](Heartbeat& heartbeat) {
    VerifySettings settings = asked;
    settings.on_history = [&](const History& history) {
      heartbeat.beat();
      if (histories >= 0 && !write_all(histories, to_json_line(graph.name, history))) {
        throw std::system_error(errno, std::generic_category(), "cannot write --histories");
      }
    };
    const Verification found = verify(graph, settings);
    return verify_entry(graph.name, found, found.schedules + found.threaded);
  };
  const auto on_failure = [&graph, &asked](const JobEnd& end) {
    return verify_entry(graph.name, {.violation = {{end.text, "", rerun_command(graph, asked)}}},
                        end.beats);
  };
  return {std::string(graph.name), work, on_failure};
}

}  // namespace

int verify_command(CommandLine& line) {
  Implementations chosen;
  VerifySettings settings{.seconds = 36};
  settings.program = own_program().value_or(settings.program);
  std::string histories_path;
  Destination destination;
  add_impl_option(line, chosen, "all");
  add_verify_options(line, settings);
  line.text({"histories", "FILE", "write every history here, one a line"}, histories_path);
  add_output_options(line, destination);
  if (!line.parse(verify_introduction)) return 0;

  if (line.has("schedules")) {
    line.forbid({"seconds"}, "and --schedules do not go together");
  } else {
    settings.schedules.reset();
  }
  keep_checkable(line, chosen, settings.test);
  for (const Implementation* graph : chosen) require_usable_keys(*graph, settings);
  settings.seconds /= static_cast<double>(chosen.size());

  ResultsFile file(destination);
  const Descriptor histories(open_histories(histories_path, destination));
  EntryJobs plan;
  for (const Implementation* graph : chosen) {
    plan.jobs.push_back(verify_job(*graph, settings, histories.get()));
  }
  return record_entries(file, new_document("verify", line.typed(), Topology()), plan);
}

}  // namespace graphbench
