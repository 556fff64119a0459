// Options that mean the same in several commands. Those of the graph are in graph_options.hpp.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "harness/cli/command_line.hpp"
#include "harness/results/results_file.hpp"
#include "harness/sweep/plan.hpp"

namespace graphbench {

using Implementations = std::vector<const Implementation*>;

/// All that it gives are present in this build.
Option& add_impl_option(CommandLine& line, Implementations& chosen, const std::string& fallback);

/// Drops those that do not qualify. It is an error if --impl names one of them.
void keep_qualified(const CommandLine& line, Implementations& chosen,
                    std::string_view qualification, bool (Implementation::*qualifies)() const);

void add_seed_option(CommandLine& line, std::uint64_t& seed, const char* help);
void add_pin_option(CommandLine& line, PinPolicy& pin);
void add_max_fail_option(CommandLine& line, unsigned& max_fail);

/// What the cells of a benchmark or a simulation are, and how their graphs are set up.
/// Returns --threads, whose default is `cpus`.
Option& add_cell_options(CommandLine& line, Plan& plan, unsigned cpus);

/// Once they have been parsed. Throws InputError if they do not go together.
void check_cell_options(const Plan& plan);

/// --out and --overwrite, and --resume if the destination says that the command can.
void add_output_options(CommandLine& line, Destination& destination);

}  // namespace graphbench
