#include "harness/sweep/run_process.hpp"

#include <array>
#include <limits>

#include "harness/cli/commands.hpp"
#include "workloads/input_error.hpp"

namespace graphbench {
namespace {

constexpr const char* run_process_introduction =
    "A sweep starts this command for each of its runs. It is of no use by itself.\n";

constexpr std::array<OptionSpec, 3> run_process_options = {{
    {"impl", "NAME", "the implementation"},
    {"socket", "FD", "brings the request, and takes the result"},
    {"heartbeat", "FD", "memory in which the run shows that it has not hung"},
}};

int run_process(const Arguments& arguments) {
  const auto descriptor = [&](const char* option) {
    if (!arguments.has(option)) throw InputError("only a sweep can start this command");
    return static_cast<int>(arguments.integer(option, 0, 0, std::numeric_limits<int>::max()));
  };
  const int socket = descriptor("socket");
  serve_run(*arguments.implementations("").front(), socket, descriptor("heartbeat"));
}

}  // namespace

const Command run_process_command = {{run_process_introduction, run_process_options}, run_process};

}  // namespace graphbench
