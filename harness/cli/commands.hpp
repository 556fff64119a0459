// Each command declares its options, parses them, and returns the exit status.
#pragma once

#include "harness/cli/command_line.hpp"

namespace graphbench {

int benchmark_command(CommandLine& line);
int run_process_command(CommandLine& line);
int analyze_command(CommandLine& line);
int simulate_command(CommandLine& line);
int list_command(CommandLine& line);
int replay_command(CommandLine& line);
int verify_command(CommandLine& line);
int progress_command(CommandLine& line);

}  // namespace graphbench
