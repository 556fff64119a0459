// Each command declares its options, parses them, and returns the exit status.
#pragma once

#include <optional>
#include <string>

#include "harness/cli/command_line.hpp"

namespace graphbench {

/// This program as a shell would take it, if it is another project's. A command that is shown to
/// the user must then name it, since graphbench itself lacks that project's graphs.
std::optional<std::string> own_program();

int benchmark_command(CommandLine& line);
int run_process_command(CommandLine& line);
int analyze_command(CommandLine& line);
int simulate_command(CommandLine& line);
int list_command(CommandLine& line);
int replay_command(CommandLine& line);
int verify_command(CommandLine& line);
int progress_command(CommandLine& line);

}  // namespace graphbench
