#pragma once

#include "harness/cli/arguments.hpp"
#include "harness/sweep/plan.hpp"
#include "harness/sweep/results_file.hpp"

namespace graphbench {

inline constexpr std::uint64_t max_fail_limit = 1'000'000'000;

/// How long `verify` and `progress` go without a sign of life before they report a hang.
inline constexpr double check_timeout_seconds = 60;

struct Command {
  Usage usage;
  int (*run)(const Arguments&);  // Returns the exit status.
};

/// The benchmark's options, but for the graph. `simulate` takes some of them.
Plan parse_plan(const Arguments& arguments, const Topology& topology);
Destination parse_destination(const Arguments& arguments);

extern const Command benchmark_command;
extern const Command run_process_command;
extern const Command analyze_command;
extern const Command simulate_command;
extern const Command list_command;
extern const Command replay_command;
extern const Command verify_command;
extern const Command progress_command;

}  // namespace graphbench
