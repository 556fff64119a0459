// Each run is a freshly executed copy of this program. It inherits no heap and no address layout,
// so an unlucky layout slows one run, where a confidence interval can see it, and not a whole cell.
#pragma once

#include <functional>
#include <optional>
#include <string_view>
#include <vector>

#include "harness/json.hpp"
#include "harness/sweep/plan.hpp"

namespace graphbench {

/// The command by which the program is started for one run. It is not for users.
inline constexpr std::string_view run_process_command_name = "run-process";

/// The sweep's side. Returns the run's record, valid or not, or nothing if `keep_going` cancelled
/// the run. `cpus` has one CPU for each thread, or is empty to leave the threads unpinned.
std::optional<Json> run_in_new_process(const Plan& plan, const Cell& cell, unsigned run,
                                       const std::vector<unsigned>& cpus,
                                       const std::function<bool()>& keep_going);

/// The run's side. The arguments come from the command line, and all else over the socket.
[[noreturn]] void serve_run(const Implementation& implementation, int socket, int heartbeat_file);

}  // namespace graphbench
