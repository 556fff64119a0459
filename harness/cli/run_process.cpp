#include "harness/sweep/run_process.hpp"

#include <limits>

#include "harness/cli/commands.hpp"
#include "harness/cli/shared_options.hpp"
#include "workloads/input_error.hpp"

namespace graphbench {

int run_process_command(CommandLine& line) {
  constexpr int most = std::numeric_limits<int>::max();
  Implementations chosen;
  int socket = -1;
  int heartbeat = -1;
  add_impl_option(line, chosen, "all");
  line.number({"socket", "FD", "brings the request, and takes the result"}, socket, 0, most);
  line.number({"heartbeat", "FD", "memory in which the run shows life"}, heartbeat, 0, most);
  if (!line.parse("A sweep starts this command for each run. It is of no use by itself.\n"))
    return 0;
  if (socket < 0 || heartbeat < 0) throw InputError("only a sweep can start this command");
  serve_run(*chosen.front(), socket, heartbeat);
}

}  // namespace graphbench
