// Each implementation is checked in a process of its own, so that a crash or a hang is a finding
// like any other.
#include <fcntl.h>

#include <cerrno>
#include <limits>
#include <system_error>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "harness/check/linearizability/verify.hpp"
#include "harness/cli/commands.hpp"
#include "harness/document.hpp"
#include "harness/system/files.hpp"
#include "harness/system/isolation.hpp"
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

constexpr OptionSpec verify_options[] = {
    {"impl", "LIST", "names from 'graphbench list', paper or all [all]"},
    {"seconds", "S", "shared among the implementations [36]"},
    {"schedules", "N", "for each implementation, in place of --seconds"},
    {"seed", "N", "[1]"},
    {"histories", "FILE", "write every history here, one a line"},
    {"overwrite", nullptr, "replace what --histories holds"},
    {"no-snapshots", nullptr, "leave snapshots out of the random cases"},
    {"case", "TEXT", "only this case: 'SETTINGS | SETUP | THREAD | THREAD ...'"},
    {"schedule", "TEXT", "only this schedule of --case"},
};

/// Its `seconds` are those of all implementations together.
VerifySettings parse_verify_settings(const Arguments& arguments) {
  constexpr auto most = std::numeric_limits<std::uint64_t>::max();
  if (arguments.has("seconds") && arguments.has("schedules")) {
    throw InputError("--seconds and --schedules do not go together");
  }
  if (arguments.has("schedule") && !arguments.has("case"))
    throw InputError("--schedule needs --case");
  VerifySettings settings;
  settings.seed = arguments.integer("seed", settings.seed, 0, most);
  settings.seconds = arguments.number("seconds", 36, 0.001, 1e7);
  settings.allows_snapshots = !arguments.has("no-snapshots");
  if (arguments.has("schedules")) settings.schedules = arguments.integer("schedules", 0, 1, most);
  if (arguments.has("case")) settings.test = parse_case(arguments.text("case"));
  if (arguments.has("schedule")) settings.schedule = parse_schedule(arguments.text("schedule"));
  return settings;
}

auto choose_graphs(const Arguments& arguments, const std::optional<TestCase>& test) {
  if (!test) {
    return arguments.implementations_that("graphs here, not yardsticks", &Implementation::is_graph);
  }
  if (test->takes_snapshots()) {
    return arguments.implementations_that("graphs that have snapshots, since --case takes one",
                                          &Implementation::can_schedule_snapshots);
  }
  return arguments.implementations_that("graphs that can be scheduled, with --case",
                                        &Implementation::is_schedulable);
}

void require_usable_keys(const Implementation& implementation, const VerifySettings& settings) {
  if (implementation.is_printed && settings.test && settings.test->has_extreme_key()) {
    throw InputError(
        fmt::format("--case: {} keeps the least and the greatest 64-bit key for its sentinels",
                    implementation.name));
  }
}

int open_histories(const Arguments& arguments) {
  if (!arguments.has("histories")) return -1;
  const std::string path = arguments.text("histories");
  if (holds_data(path) && !arguments.has("overwrite")) {
    throw InputError(fmt::format("--histories: {} exists; add --overwrite to replace it", path));
  }
  const int file = open(path.c_str(), O_WRONLY | O_CREAT | O_TRUNC, 0666);
  if (file >= 0) return file;
  throw InputError(fmt::format("--histories takes a file that can be written; {}: {}", path,
                               std::generic_category().message(errno)));
}

Json verify_record(const Implementation& implementation, const Verification& found) {
  Json record = {{"impl", implementation.name},
                 {"histories", found.schedules + found.threaded},
                 {"schedules", found.schedules},
                 {"threaded", found.threaded},
                 {"violations", found.violation ? 1 : 0}};
  if (const auto& violation = found.violation) {
    record["violation"] = {{"reason", violation->reason},
                           {"timeline", violation->timeline},
                           {"replay", violation->replay}};
  }
  return record;
}

Json verify_isolated(const Implementation& implementation, const VerifySettings& asked,
                     int histories) {
  const JobEnd end = run_isolated(
      [&](Heartbeat& heartbeat) {
        VerifySettings settings = asked;
        settings.on_history = [&](const History& history) {
          heartbeat.beat();
          if (histories >= 0 && !write_all(histories, to_json_line(implementation.name, history))) {
            throw std::system_error(errno, std::generic_category(), "cannot write --histories");
          }
        };
        try {
          return to_text(verify_record(implementation, verify(implementation, settings)));
        } catch (const std::system_error& error) {
          return to_text(Json(error.what()));  // The machine's failure, and not the graph's.
        }
      },
      check_timeout_seconds);
  if (end.kind != JobEnd::Kind::returned) {
    Json record = verify_record(
        implementation, {.violation = {{end.text, "", rerun_command(implementation, asked)}}});
    record["histories"] = end.beats;
    return record;
  }
  Json record = Json::parse(end.text);
  if (record.is_string()) throw std::runtime_error(record.get<std::string>());
  return record;
}

int run_verify(const Arguments& arguments) {
  VerifySettings settings = parse_verify_settings(arguments);
  const auto chosen = choose_graphs(arguments, settings.test);
  settings.seconds /= static_cast<double>(chosen.size());
  for (const Implementation* implementation : chosen)
    require_usable_keys(*implementation, settings);
  const Descriptor histories(open_histories(arguments));

  Json document = new_document("verify", arguments.command_line(), Topology());
  int status = 0;
  for (const Implementation* implementation : chosen) {
    const Json record = verify_isolated(*implementation, settings, histories.get());
    document["results"].push_back(record);
    fmt::print(stderr,
               "{:<11} {:>9} schedules, {:>6} histories on real threads: ", implementation->name,
               record["schedules"].dump(), record["threaded"].dump());
    if (!record.contains("violation")) {
      fmt::print(stderr, "no violation\n");
      continue;
    }
    const auto part = [&](const char* name) {
      return record["violation"][name].get<std::string>();
    };
    fmt::print(stderr, "VIOLATION: {}\n\n{}\nTo replay it: {}\n\n", part("reason"),
               part("timeline"), part("replay"));
    status = 1;
  }
  print_output(to_text(document));
  return status;
}

}  // namespace

const Command verify_command = {{verify_introduction, verify_options}, run_verify};

}  // namespace graphbench
